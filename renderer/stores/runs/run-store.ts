import { unpackEvent } from '#shared/ipc/packed-event';
import type { RunInput } from '#shared/ipc/runs';
import { asFailure, type Failure } from '#shared/problem/failure';
import type { InstanceResult, Operation, RunEvent } from '#shared/run/events';
import { applyEvents, EMPTY_RUN, type RunView } from '#shared/run/run-view';
import type { OpenDocument } from '../documents/document-store';
import { storePerDocument } from '../documents/per-document';
import { api } from '../ipc';
import { valuesForRun } from '../parameters/run-values';
import { showWorkTab, useNavigation } from '../window/navigation-store';

export interface Run {
  /** Tells one run from the next, for views that start afresh with each. */
  readonly id: string;
  /** Exactly what the engine was given. */
  readonly order: RunInput;
  readonly view: RunView;
  readonly cancelling?: boolean;
  readonly controller: AbortController;
}

/** The latest run of each document. */
export const runs = storePerDocument<Run>();

export const isRunning = (documentId: string): boolean => runs.get(documentId)?.view.status === 'running';

export const isStale = (run: Run, document: OpenDocument): boolean => run.order.text !== document.text;

/** What changes nothing goes on past a failure, so that one broken instance does not hide the state of the rest. */
export function orderFor({ text, path, name }: OpenDocument, operation: Operation): RunInput {
  return { operation, text, path, name, keepGoing: operation !== 'set' };
}

/** Each update redraws lists as long as the run, so a run of thousands is updated less often. */
const INSTANCES_PER_MILLISECOND_OF_PAUSE = 25;

function pacedFeed(documentId: string) {
  const waiting: (readonly RunEvent[])[] = [];
  let timer: ReturnType<typeof setTimeout> | undefined;
  const flush = (): void => {
    clearTimeout(timer);
    timer = undefined;
    const run = runs.get(documentId);
    if (run) runs.set(documentId, { ...run, view: applyEvents(run.view, waiting.splice(0).flat()) });
  };
  const add = (events: readonly RunEvent[]): void => {
    waiting.push(events);
    timer ??= setTimeout(flush, (runs.get(documentId)?.view.instances.size ?? 0) / INSTANCES_PER_MILLISECOND_OF_PAUSE);
  };
  return { add, flush };
}

/** The events that an engine which crashed, or refused the run, never sent. */
function endingOf({ instances }: RunView, { kind, diagnostics }: Failure): RunEvent[] {
  const problems = [...diagnostics];
  const outcome: InstanceResult = { state: 'failed', seconds: 0, differing: [], restarts: [], problems };
  const inFlight = [...instances.values()].filter(({ state }) => state === 'running');
  return [
    ...inFlight.map(({ key }): RunEvent => ({ kind: 'instanceFinished', key, outcome })),
    { kind: 'finished', status: 'failed', failure: kind, problems, restarts: [], endedAt: new Date().toISOString() },
  ];
}

/** Resolves when the run has ended. How it ended is in its view, even when the engine could not be reached. */
export async function startRun(documentId: string, order: RunInput): Promise<void> {
  const controller = new AbortController();
  const view = { ...EMPTY_RUN, status: 'running', operation: order.operation } as const;
  runs.set(documentId, { id: crypto.randomUUID(), order, view, controller });
  // The graph shows a run as it goes, so someone who is watching it stays there.
  if (useNavigation.getState().workTab !== 'graph') showWorkTab('results');

  const feed = pacedFeed(documentId);
  try {
    await api.run(order, { signal: controller.signal, onProgress: (events) => feed.add(events.map(unpackEvent)) });
  } catch (error) {
    feed.flush();
    feed.add(endingOf(runs.get(documentId)?.view ?? view, asFailure(error)));
  }
  feed.flush();
}

/** @param onStart Called once the run has its values. It does not start if the user declines to give them. */
export async function runDocument(document: OpenDocument, operation: Operation, onStart?: () => void): Promise<void> {
  const values = await valuesForRun(document);
  if (!values || isRunning(document.id)) return;
  onStart?.();
  await startRun(document.id, { ...orderFor(document, operation), ...values });
}

export function cancelRun(documentId: string): void {
  const run = runs.get(documentId);
  if (run?.view.status !== 'running') return;
  run.controller.abort();
  runs.set(documentId, { ...run, cancelling: true });
}
