import type { z } from 'zod';

/** One call that the renderer may make. Only `input` is validated at run time, because the renderer is untrusted. */
export interface IpcCall<Input = unknown, Output = unknown, Progress = unknown> {
  readonly input: z.ZodType<Input>;
  readonly output: z.ZodType<Output>;
  /** The type of the call's progress messages. */
  readonly progress?: z.ZodType<Progress>;
  /** The paths in the input. The call is refused unless the user has opened each one, or a folder above it. */
  paths?(input: NoInfer<Input>): readonly (string | undefined)[];
  /** If true, quitting the app asks for confirmation while the call is running. */
  changesMachine?(input: NoInfer<Input>): boolean;
}

export type IpcCalls = Readonly<Record<string, IpcCall>>;

export const call = <Input, Output, Progress = never>(
  declaration: IpcCall<Input, Output, Progress>,
): IpcCall<Input, Output, Progress> => declaration;

export type InputOf<C extends IpcCall> = z.output<C['input']>;
export type OutputOf<C extends IpcCall> = z.output<C['output']>;
export type ProgressOf<C extends IpcCall> = z.output<NonNullable<C['progress']>>;

export interface CallOptions<Progress> {
  /** Asks the handler to stop. The call still settles with the handler's result or error. */
  readonly signal?: AbortSignal;
  /** Progress comes in order, in batches, and all of it before the call settles. */
  readonly onProgress?: (batch: readonly Progress[]) => void;
}

/** The client's type. A call that fails rejects with a `Failure`. */
export type Client<All extends IpcCalls> = {
  readonly [Name in keyof All]: (
    input: InputOf<All[Name]>,
    options?: CallOptions<ProgressOf<All[Name]>>,
  ) => Promise<OutputOf<All[Name]>>;
};

/** What a handler gets besides the call's input. */
export interface CallContext<Progress> {
  readonly signal: AbortSignal;
  readonly report: (progress: Progress) => void;
}

/** The handlers' type. `Extra` is what the hosting process adds to each call's context. */
export type Handlers<All extends IpcCalls, Extra = unknown> = {
  readonly [Name in keyof All]: (
    input: InputOf<All[Name]>,
    context: CallContext<ProgressOf<All[Name]>> & Extra,
  ) => OutputOf<All[Name]> | Promise<OutputOf<All[Name]>>;
};
