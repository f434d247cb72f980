import { asFailure } from '#shared/problem/failure';
import type { RunEvent } from '#shared/run/events';
import { viewOf, type RunView } from '#shared/run/run-view';
import type { Context } from '../engine/context';
import type { RunRequest, RunResult } from '../engine/run/request';

/** A request for a run, with what it asks of the parts around the engine. */
export interface Order extends RunRequest {
  /** The document's absolute path, for the history, where `document.file` is a path as someone typed it. */
  readonly path?: string;
  /** A preview ends with a `seal`, which stands for all that it showed and all that it rests on. */
  readonly isSealed?: boolean;
  /** The seal of a preview of the whole document. The set changes nothing unless one would still get the same. */
  readonly reviewed?: string;
  /** `ask` prompts once, if any instance needs elevation. `defer` never prompts, and marks those that do. */
  readonly elevation?: 'ask' | 'defer';
  /** A preview of this set that was made a moment ago, under the lock. It spares making another. */
  readonly plan?: RunView;
}

/** `runConfiguration`, or something built around it that keeps its promise never to throw. */
export type OrderRunner = (order: Order, context: Context) => Promise<RunResult>;

/** Adds something to every run without the engine having to know. */
export type RunDecorator = (run: OrderRunner) => OrderRunner;

/** Ends a run that never reached the engine, with the events and the report that the engine would have given. */
export function endBeforeStart({ operation, document, onEvent }: Order, error: unknown): RunResult {
  const failure = asFailure(error);
  const now = new Date().toISOString();
  const status = failure.kind === 'cancelled' ? 'cancelled' : 'failed';
  const problems = [...failure.diagnostics];
  onEvent?.({ kind: 'started', operation, file: document.file, startedAt: now });
  onEvent?.({ kind: 'finished', endedAt: now, status, failure: failure.kind, problems, restarts: [] });
  return { failure };
}

export interface Rehearsal {
  readonly events: readonly RunEvent[];
  readonly view: RunView;
  readonly report: RunResult;
}

/** Previews a set, with no prompt, and without telling the caller or the history. */
export async function rehearse(order: Order, context: Context, run: OrderRunner): Promise<Rehearsal> {
  const events: RunEvent[] = [];
  const onEvent = (event: RunEvent): void => void events.push(event);
  const elevation = order.elevation && 'defer';
  const report = await run({ ...order, operation: 'preview', parallel: undefined, elevation, onEvent }, context);
  return { events, view: viewOf(events), report };
}
