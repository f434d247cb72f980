import { LIMITS } from '../limits';
import { summarize, type Diagnostic } from './diagnostic';

export const FAILURE_KINDS = [
  /** An argument that is well formed but cannot be used, such as a system root that does not exist. */
  'argument',
  /** Input that is missing, empty or cannot be parsed. */
  'input',
  /** An error in parameters, variables or user functions. */
  'binding',
  /** Input that parses but is not valid, and wrong usage. */
  'invalid',
  /** No such resource type, or no such version of it. */
  'not-found',
  /** An operation that was tried and did not succeed. */
  'failed',
  'cancelled',
] as const;

/** Why work stopped. The command line derives its exit code from this. */
export type FailureKind = (typeof FAILURE_KINDS)[number];

type Details = Partial<Omit<Diagnostic, 'severity' | 'message'>>;

/** An expected failure, with diagnostics for the user. Any other exception is a bug. */
export class Failure extends Error {
  constructor(
    readonly kind: FailureKind,
    readonly diagnostics: readonly Diagnostic[],
    /** The exit code of the resource's process, when that is what failed. */
    readonly processExitCode?: number,
  ) {
    super(diagnostics.map(summarize).join('\n'));
  }
}

export const errorDiagnostic = (code: string, message: string, details: Details = {}): Diagnostic => ({
  severity: 'error',
  code,
  message,
  ...details,
});

/** A failure with a single cause. */
export const failure = (kind: FailureKind, message: string, details: Details = {}): Failure =>
  new Failure(kind, [errorDiagnostic(kind, message, details)]);

export const cancelled = (): Failure => failure('cancelled', 'The run was cancelled.');

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** The operating system's name for an error, such as ENOENT. */
export const errorCode = (error: unknown): string | undefined =>
  error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;

/** Converts anything that was thrown into a `Failure`, for top-level handlers that must show it. */
export function asFailure(error: unknown): Failure {
  if (error instanceof Failure) return error;
  if (error instanceof Error && error.name === 'AbortError') return cancelled();
  if (error instanceof RangeError && error.message === 'Invalid string length') {
    return failure('failed', `The result is longer than the limit of ${LIMITS.resultCharacters} characters.`, {
      code: 'limit',
      hint: 'Split the document, or run a part of it at a time.',
    });
  }
  return failure('failed', messageOf(error), { code: 'unexpected' });
}

export const failedWith = (error: unknown, wanted: string): boolean =>
  error instanceof Failure && error.diagnostics.some(({ code }) => code === wanted);
