import { z } from 'zod';
import { Failure, failure } from '#shared/problem/failure';
import { readModel } from '#shared/text/read-model';
import type { Context } from '../../engine/context';

export interface ToolSession {
  /** A context for this call alone. */
  readonly context: Context;
  readonly readOnly: boolean;
}

export interface Tool {
  readonly description: string;
  readonly input: z.ZodType;
  /** Whether any call of it can change the machine. */
  readonly changesMachine: boolean;
  /** Gives the fields of the result, which may hold values and secrets. */
  readonly call: (input: unknown, session: ToolSession) => Promise<object>;
}

interface ToolDefinition<Shape extends z.ZodRawShape> {
  readonly description: string;
  readonly input: Shape;
  /** Present for a tool that can change the machine: says whether this call would. */
  readonly wouldChange?: (input: z.output<z.ZodObject<Shape>>) => boolean;
  readonly run: (input: z.output<z.ZodObject<Shape>>, context: Context) => object | Promise<object>;
}

/** An argument that may be left out. Clients send null for those too. */
export const optional = <Schema extends z.ZodType>(schema: Schema, description: string) =>
  schema
    .nullish()
    .transform((value) => value ?? undefined)
    .describe(description);

export const whatIfArgument = optional(z.boolean(), 'Say what would change, and change nothing.');

export function defineTool<Shape extends z.ZodRawShape>({
  description,
  input,
  wouldChange,
  run,
}: ToolDefinition<Shape>): Tool {
  // A misspelt what_if must never pass for a real set, so unknown arguments are refused.
  const model = z.strictObject(input);
  return {
    description,
    input: model,
    changesMachine: wouldChange !== undefined,
    async call(given, { context, readOnly }) {
      const reading = readModel(model, given);
      if (!reading.ok) throw new Failure('invalid', reading.diagnostics);
      if (readOnly && wouldChange?.(reading.model)) {
        throw failure('invalid', 'The server is read-only, so it changes nothing.', {
          hint: "Set 'what_if' to see what would change.",
        });
      }
      return run(reading.model, context);
    },
  };
}
