import type { RunOrder } from '#shared/ipc/runs';
import { asFailure } from '#shared/problem/failure';
import type { Operation, RunEvent } from '#shared/state/events';
import { applyEvents, EMPTY_RUN, type RunView } from '#shared/state/run-view';
import type { OpenDocument } from '../documents/document-store';
import { storePerDocument } from '../documents/per-document';
import { api } from '../ipc';
import { showWorkTab, useNavigation } from '../shell/navigation-store';

export interface Run {
  /** Tells one run from the next, for views that start afresh with each. */
  readonly id: string;
  /** Exactly what the engine was given. */
  readonly order: RunOrder;
  readonly view: RunView;
  readonly cancelling?: boolean;
  readonly controller: AbortController;
}

/** The latest run of each document. */
export const runs = storePerDocument<Run>();

export const isRunning = (documentId: string): boolean => runs.get(documentId)?.view.status === 'running';

export const isStale = (run: Run, document: OpenDocument): boolean => run.order.text !== document.text;

/** What changes nothing goes on past a failure, so that one broken instance does not hide the state of the rest. */
export function orderFor({ text, path, name }: OpenDocument, operation: Operation): RunOrder {
  return { operation, text, path, name, keepGoing: operation !== 'set' };
}

/** Resolves when the run has ended. How it ended is in its view, even when the engine could not be reached. */
export async function startRun(documentId: string, order: RunOrder): Promise<void> {
  const controller = new AbortController();
  const view = { ...EMPTY_RUN, status: 'running', operation: order.operation } as const;
  runs.set(documentId, { id: crypto.randomUUID(), order, view, controller });
  // The graph shows a run as it goes, so someone who is watching it stays there.
  if (useNavigation.getState().workTab !== 'graph') showWorkTab('results');

  const onProgress = (events: readonly RunEvent[]): void => {
    const run = runs.get(documentId);
    if (run?.controller === controller) runs.set(documentId, { ...run, view: applyEvents(run.view, events) });
  };
  try {
    await api.run(order, { signal: controller.signal, onProgress });
  } catch (error) {
    const { kind, diagnostics } = asFailure(error);
    const endedAt = new Date().toISOString();
    onProgress([
      { kind: 'finished', status: 'failed', failure: kind, problems: [...diagnostics], restarts: [], endedAt },
    ]);
  }
}

export const runDocument = (document: OpenDocument, operation: Operation): Promise<void> =>
  startRun(document.id, orderFor(document, operation));

export function cancelRun(documentId: string): void {
  const run = runs.get(documentId);
  if (run?.view.status !== 'running') return;
  run.controller.abort();
  runs.set(documentId, { ...run, cancelling: true });
}
