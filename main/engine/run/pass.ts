import type { LimitFunction } from 'p-limit';
import type { ExpandedInstance } from '#shared/document/expand';
import { Failure } from '#shared/problem/failure';
import type { Operation } from '#shared/run/events';
import type { Restart } from '#shared/run/restart';
import type { Nesting } from './child';
import type { Reporter } from './reporter';
import type { RunContext } from './run-context';
import type { Finished } from './step';
import type { TakeTurn } from './turn';

/** One operation over one document: the top one, or a group's. */
export interface Pass {
  readonly site: RunContext;
  readonly operation: Operation;
  readonly reporter: Reporter;
  readonly nesting: Nesting;
  /** The key of the group that holds the document. */
  readonly parentKey?: string;
  /** A group above the document asks for elevation. */
  readonly wantsElevation?: boolean;
  /** A group above the document rests on a change that a preview has not made. */
  readonly isGuess?: boolean;
  /** Shared by all the documents of a run, so that groups do not multiply the calls that run at once. */
  readonly limit: LimitFunction;
  readonly takeTurn: TakeTurn;
  readonly keepGoing: boolean;
  readonly assumeUnchanged: boolean;
  /** All that the run has asked for so far. */
  readonly restarts: Restart[];
}

/** An instance that failed. For a group, it is the innermost one. */
export interface Fault {
  readonly member: ExpandedInstance;
  readonly failure: Failure;
}

export interface PassResult {
  readonly finished: readonly Finished[];
  readonly faults: readonly Fault[];
  readonly restarts: readonly Restart[];
}

/** How a group fails when its children do. What the others among them asked for still counts. */
export class ChildrenFailed extends Failure {
  constructor(readonly result: PassResult) {
    super(
      'failed',
      result.faults.flatMap(({ failure }) => failure.diagnostics),
      result.faults[0]?.failure.processExitCode,
    );
  }
}
