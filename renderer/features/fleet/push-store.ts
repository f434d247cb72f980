import { emptyGrid, GridBuilder } from '#shared/fleet/grid';
import type { PushEvent } from '#shared/fleet/push';
import type { FleetOperation } from '#shared/fleet/report';
import type { ReportEntry } from '#shared/fleet/summary';
import type { PushInput } from '#shared/ipc/fleet';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { asFailure } from '#shared/problem/failure';
import { create } from 'zustand';
import { api } from '../../stores/ipc';
import { loadCompliance, useFleet } from './fleet-store';

/** The values of the push form. */
export type PushOptions = Partial<Pick<PushInput, 'inventory'>> &
  Pick<PushInput, 'limit' | 'scopes' | 'serial' | 'forks' | 'become' | 'nodeRuntime'>;

export const usePushOptions = create<PushOptions>(() => ({ scopes: new Map(), become: false }));

export type NodeProgress = 'waiting' | 'running';

export interface NodeResult {
  readonly entry: ReportEntry;
  readonly planHash?: string;
}

export interface Push {
  readonly request: PushInput;
  readonly status: 'running' | 'cancelling' | 'ended' | 'cancelled';
  /** The nodes that have not finished. */
  readonly pending: ReadonlyMap<string, NodeProgress>;
  readonly results: readonly NodeResult[];
  /** Why the push failed before it reached any node. */
  readonly problems?: readonly Diagnostic[];
}

/** The latest push, and whether it is a preview that waits for a decision. */
export const usePush = create<{ readonly push?: Push; readonly isReviewing: boolean }>(() => ({ isReviewing: false }));

export const isPushRunning = (push: Push | undefined): boolean =>
  push?.status === 'running' || push?.status === 'cancelling';

let cancellation = new AbortController();

function change(changed: Partial<Push>): void {
  usePush.setState(({ push }) => ({ push: push && { ...push, ...changed } }));
}

/** A report entry for a node that has never reported, so that the grid has a row for it. */
function placeholderEntry(node: string, document: string, { operation }: PushInput): ReportEntry {
  const now = new Date().toISOString();
  const head = { node, scopes: new Map(), document, operation, startedAt: now, endedAt: now };
  return { ...head, id: '', source: 'push', status: 'skipped', state: 'notChecked', counts: new Map() };
}

function applyPushEvents(events: readonly PushEvent<undefined>[]): void {
  const { push } = usePush.getState();
  if (!push) return;
  const { path, compliance = { grid: emptyGrid(''), scopes: new Map(), warnings: [] } } = useFleet.getState();
  const grid = new GridBuilder(compliance.grid);
  const pending = new Map(push.pending);
  const results = [...push.results];
  for (const event of events) {
    if (event.kind === 'nodeStarted') pending.set(event.node, 'running');
    else if (event.kind === 'planned') {
      for (const node of event.nodes) {
        pending.set(node, 'waiting');
        if (!grid.has(node)) grid.add(placeholderEntry(node, event.document, push.request), []);
      }
    } else {
      pending.delete(event.entry.node);
      results.push(event);
      if (event.entry.status !== 'skipped') grid.add(event.entry, event.cells);
    }
  }
  change({ pending, results });
  if (path === push.request.path) useFleet.setState({ compliance: { ...compliance, grid: grid.finish() } });
}

async function run(request: PushInput): Promise<void> {
  const { signal } = (cancellation = new AbortController());
  usePush.setState({ push: { request, status: 'running', pending: new Map(), results: [] }, isReviewing: false });
  try {
    await api.pushToFleet(request, { signal, onProgress: applyPushEvents });
  } catch (error) {
    if (!signal.aborted) change({ problems: asFailure(error).diagnostics });
  }
  change({ status: signal.aborted ? 'cancelled' : 'ended', pending: new Map() });
  void loadCompliance();
}

export async function startPush(operation: Exclude<FleetOperation, 'set'>): Promise<void> {
  const { path } = useFleet.getState();
  const { inventory, limit, ...options } = usePushOptions.getState();
  if (path === undefined || inventory === undefined || isPushRunning(usePush.getState().push)) return;
  await run({ ...options, operation, path, inventory, limit: limit?.trim() ? limit : undefined });
}

export function cancelPush(): void {
  cancellation.abort();
  change({ status: 'cancelling' });
}

export function dismissPush(): void {
  usePush.setState({ push: undefined, isReviewing: false });
}

/** An apply starts as a preview, and goes on only with `applyReviewed`. */
export async function reviewApply(): Promise<void> {
  await startPush('preview');
  usePush.setState(({ push }) => ({ isReviewing: push?.status === 'ended' && push.results.some(hasPlan) }));
}

export function closeReview(): void {
  usePush.setState({ isReviewing: false });
}

/** Only nodes whose preview produced a plan are applied to. */
export const hasPlan = ({ entry, planHash }: NodeResult): boolean =>
  planHash !== undefined && (entry.status === 'succeeded' || entry.counts.size > 0);

export async function applyReviewed(): Promise<void> {
  const { push, isReviewing } = usePush.getState();
  if (!push || !isReviewing) return;
  const reviewed = new Map(push.results.filter(hasPlan).map(({ entry, planHash = '' }) => [entry.node, planHash]));
  await run({ ...push.request, operation: 'set', reviewed });
}
