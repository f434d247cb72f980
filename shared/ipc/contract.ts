import type { z } from 'zod';

/** One thing that the renderer may ask for. Only `input` is checked at run time: it comes from the untrusted side. */
export interface Call<Input = unknown, Output = unknown, Progress = unknown> {
  readonly input: z.ZodType<Input>;
  readonly output: z.ZodType<Output>;
  /** What the call reports while it works. */
  readonly progress?: z.ZodType<Progress>;
  /** The paths in the input. The call is refused unless the user has opened each one, or a folder above it. */
  paths?(input: NoInfer<Input>): readonly (string | undefined)[];
  /** Quitting asks first while such a call lasts. */
  changesMachine?(input: NoInfer<Input>): boolean;
}

export type Calls = Readonly<Record<string, Call>>;

export const call = <Input, Output, Progress = never>(
  declaration: Call<Input, Output, Progress>,
): Call<Input, Output, Progress> => declaration;

export type InputOf<C extends Call> = z.output<C['input']>;
export type OutputOf<C extends Call> = z.output<C['output']>;
export type ProgressOf<C extends Call> = z.output<NonNullable<C['progress']>>;

export interface CallOptions<Progress> {
  /** Asks the handler to stop. The call still settles, with whatever the handler makes of that. */
  readonly signal?: AbortSignal;
  /** Progress comes in order, in batches, and all of it before the call settles. */
  readonly onProgress?: (batch: readonly Progress[]) => void;
}

/** The calling side. A call that fails rejects with a `Failure`. */
export type Client<All extends Calls> = {
  readonly [Name in keyof All]: (
    input: InputOf<All[Name]>,
    options?: CallOptions<ProgressOf<All[Name]>>,
  ) => Promise<OutputOf<All[Name]>>;
};

/** A call, as its handler sees it. */
export interface Task<Progress> {
  readonly signal: AbortSignal;
  readonly report: (progress: Progress) => void;
}

/** The answering side. `Extra` is what a host adds to each task. */
export type Handlers<All extends Calls, Extra = unknown> = {
  readonly [Name in keyof All]: (
    input: InputOf<All[Name]>,
    task: Task<ProgressOf<All[Name]>> & Extra,
  ) => OutputOf<All[Name]> | Promise<OutputOf<All[Name]>>;
};
