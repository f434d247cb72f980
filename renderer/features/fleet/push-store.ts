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

/** What the form holds. */
export type PushChoices = Partial<Pick<PushInput, 'inventory'>> &
  Pick<PushInput, 'limit' | 'scopes' | 'serial' | 'forks' | 'become' | 'nodeRuntime'>;

export const useChoices = create<PushChoices>(() => ({ scopes: new Map(), become: false }));

export type Turn = 'waiting' | 'running';

export interface NodeResult {
  readonly entry: ReportEntry;
  readonly seal?: string;
}

export interface Push {
  readonly order: PushInput;
  readonly status: 'running' | 'cancelling' | 'ended' | 'cancelled';
  /** The nodes that have not finished. */
  readonly turns: ReadonlyMap<string, Turn>;
  readonly results: readonly NodeResult[];
  /** Why it reached no node. */
  readonly problems?: readonly Diagnostic[];
}

/** The latest push, and whether it is a preview that waits for a decision. */
export const usePush = create<{ readonly push?: Push; readonly isReviewing: boolean }>(() => ({ isReviewing: false }));

export const isUnderWay = (push: Push | undefined): boolean =>
  push?.status === 'running' || push?.status === 'cancelling';

let cancellation = new AbortController();

function change(changed: Partial<Push>): void {
  usePush.setState(({ push }) => ({ push: push && { ...push, ...changed } }));
}

/** Holds the place of a node that has never reported. */
function standIn(node: string, document: string, { operation }: PushInput): ReportEntry {
  const now = new Date().toISOString();
  const head = { node, scopes: new Map(), document, operation, startedAt: now, endedAt: now };
  return { ...head, id: '', source: 'push', status: 'skipped', state: 'notChecked', counts: new Map() };
}

function follow(events: readonly PushEvent<undefined>[]): void {
  const { push } = usePush.getState();
  if (!push) return;
  const { path, compliance = { grid: emptyGrid(''), scopes: new Map(), warnings: [] } } = useFleet.getState();
  const grid = new GridBuilder(compliance.grid);
  const turns = new Map(push.turns);
  const results = [...push.results];
  for (const event of events) {
    if (event.kind === 'nodeStarted') turns.set(event.node, 'running');
    else if (event.kind === 'planned') {
      for (const node of event.nodes) {
        turns.set(node, 'waiting');
        if (!grid.has(node)) grid.add(standIn(node, event.document, push.order), []);
      }
    } else {
      turns.delete(event.entry.node);
      results.push(event);
      if (event.entry.status !== 'skipped') grid.add(event.entry, event.cells);
    }
  }
  change({ turns, results });
  if (path === push.order.path) useFleet.setState({ compliance: { ...compliance, grid: grid.finish() } });
}

async function run(order: PushInput): Promise<void> {
  const { signal } = (cancellation = new AbortController());
  usePush.setState({ push: { order, status: 'running', turns: new Map(), results: [] }, isReviewing: false });
  try {
    await api.pushToFleet(order, { signal, onProgress: follow });
  } catch (error) {
    if (!signal.aborted) change({ problems: asFailure(error).diagnostics });
  }
  change({ status: signal.aborted ? 'cancelled' : 'ended', turns: new Map() });
  void loadCompliance();
}

export async function startPush(operation: Exclude<FleetOperation, 'set'>): Promise<void> {
  const { path } = useFleet.getState();
  const { inventory, limit, ...choices } = useChoices.getState();
  if (path === undefined || inventory === undefined || isUnderWay(usePush.getState().push)) return;
  await run({ ...choices, operation, path, inventory, limit: limit?.trim() ? limit : undefined });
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

/** A node that showed no plan gets no apply. */
export const hasPlan = ({ entry, seal }: NodeResult): boolean =>
  seal !== undefined && (entry.status === 'succeeded' || entry.counts.size > 0);

export async function applyReviewed(): Promise<void> {
  const { push, isReviewing } = usePush.getState();
  if (!push || !isReviewing) return;
  const reviewed = new Map(push.results.filter(hasPlan).map(({ entry, seal = '' }) => [entry.node, seal]));
  await run({ ...push.order, operation: 'set', reviewed });
}
