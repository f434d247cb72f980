import { Failure, type FailureKind } from '#shared/problem/failure';

/** Those below 20 are the codes of Microsoft's `dsc`, which scripts rely on. */
export const EXIT = {
  success: 0,
  badArgument: 1,
  failed: 2,
  notSerialisable: 3,
  badInput: 4,
  faultyDocument: 5,
  cancelled: 6,
  resourceNotFound: 7,
  serverFailed: 9,
  drift: 20,
  planChanged: 21,
} as const;
export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

const BY_KIND: Record<FailureKind, ExitCode> = {
  argument: EXIT.badArgument,
  input: EXIT.badInput,
  binding: EXIT.badInput,
  invalid: EXIT.failed,
  'not-found': EXIT.failed,
  failed: EXIT.failed,
  cancelled: EXIT.cancelled,
};

/** A failure to which one command gives another exit code than its kind would. */
export class ExitFailure extends Failure {
  constructor(
    readonly exitCode: ExitCode,
    { kind, diagnostics }: Failure,
  ) {
    super(kind, diagnostics);
  }
}

export const exitCodeOf = (failure: Failure): ExitCode =>
  failure instanceof ExitFailure ? failure.exitCode : BY_KIND[failure.kind];
