import { unpackEvent } from '#shared/ipc/packed-event';
import type { RunInput } from '#shared/ipc/runs';
import { asFailure, type Failure } from '#shared/problem/failure';
import type { InstanceResult, Operation, RunEvent } from '#shared/run/events';
import { applyEvents, EMPTY_RUN, type RunView } from '#shared/run/run-view';
import type { OpenDocument } from '../documents/document-store';
import { storePerDocument } from '../documents/per-document';
import { api } from '../ipc';
import { collectRunValues } from '../parameters/run-values';
import { showWorkTab, useNavigation } from '../window/navigation-store';

export interface Run {
  /** Unique to each run, so that views can use it as a React key. */
  readonly id: string;
  /** Exactly what the engine was given. */
  readonly request: RunInput;
  readonly view: RunView;
  readonly cancelling?: boolean;
  readonly controller: AbortController;
}

/** The latest run of each document. */
export const runs = storePerDocument<Run>();

export const isRunning = (documentId: string): boolean => runs.get(documentId)?.view.status === 'running';

export const isStale = (run: Run, document: OpenDocument): boolean => run.request.text !== document.text;

/** Read-only operations continue after a failure, so that one broken instance does not hide the state of the rest. */
export function requestFor({ text, path, name }: OpenDocument, operation: Operation): RunInput {
  return { operation, text, path, name, keepGoing: operation !== 'set' };
}

/** The cost of an update grows with the number of instances, so larger runs are updated less often. */
const INSTANCES_PER_MILLISECOND_OF_PAUSE = 25;

function throttledFeed(documentId: string) {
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

/** Creates the closing events of a run when the engine crashed or rejected it, and so sent none. */
function finalEvents({ instances }: RunView, { kind, diagnostics }: Failure): RunEvent[] {
  const problems = [...diagnostics];
  const outcome: InstanceResult = { state: 'failed', seconds: 0, differing: [], restarts: [], problems };
  const inFlight = [...instances.values()].filter(({ state }) => state === 'running');
  return [
    ...inFlight.map(({ key }): RunEvent => ({ kind: 'instanceFinished', key, outcome })),
    { kind: 'finished', status: 'failed', failure: kind, problems, restarts: [], endedAt: new Date().toISOString() },
  ];
}

/** Resolves when the run has ended. How it ended is in its view, even when the engine could not be reached. */
export async function startRun(documentId: string, request: RunInput): Promise<void> {
  const controller = new AbortController();
  const view = { ...EMPTY_RUN, status: 'running', operation: request.operation } as const;
  runs.set(documentId, { id: crypto.randomUUID(), request, view, controller });
  // Switch to the results, unless the user is on the graph, which also shows the run's progress.
  if (useNavigation.getState().workTab !== 'graph') showWorkTab('results');

  const feed = throttledFeed(documentId);
  try {
    await api.run(request, { signal: controller.signal, onProgress: (events) => feed.add(events.map(unpackEvent)) });
  } catch (error) {
    feed.flush();
    feed.add(finalEvents(runs.get(documentId)?.view ?? view, asFailure(error)));
  }
  feed.flush();
}

/** @param onStart Called once the run has its values. It does not start if the user declines to give them. */
export async function runDocument(document: OpenDocument, operation: Operation, onStart?: () => void): Promise<void> {
  const values = await collectRunValues(document);
  if (!values || isRunning(document.id)) return;
  onStart?.();
  await startRun(document.id, { ...requestFor(document, operation), ...values });
}

export function cancelRun(documentId: string): void {
  const run = runs.get(documentId);
  if (run?.view.status !== 'running') return;
  run.controller.abort();
  runs.set(documentId, { ...run, cancelling: true });
}
