import { z } from 'zod';
import type { Diagnostic } from '../problem/diagnostic';
import type { FailureKind } from '../problem/failure';

// One protocol serves both hops: from the renderer to the main process, and from there to the engine's process.

export const requestModel = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('call'), id: z.int(), name: z.string(), input: z.unknown() }),
  z.strictObject({ kind: z.literal('cancel'), id: z.int() }),
]);
export type Request = z.output<typeof requestModel>;

export type Reply =
  | { readonly kind: 'progress'; readonly id: number; readonly batch: readonly unknown[] }
  | { readonly kind: 'result'; readonly id: number; readonly output: unknown }
  | {
      readonly kind: 'failure';
      readonly id: number;
      readonly failure: FailureKind;
      readonly diagnostics: readonly Diagnostic[];
    };

export interface IpcEvent {
  readonly kind: 'event';
  readonly name: string;
  readonly payload: unknown;
}
