import type { Diagnostic } from '../problem/diagnostic';
import type { FailureKind } from '../problem/failure';
import { formatCount, plural } from '../text/words';
import type { ValueMap } from '../value/value';
import type { InstanceResult, InstanceState, Operation, PlannedInstance, RunEnd, RunEvent } from './events';
import type { LogLevel } from './log';
import type { Restart } from './restart';

export interface InstanceView extends PlannedInstance {
  readonly state: InstanceState;
  readonly outcome?: InstanceResult;
  /** The keys of a group's children, in running order. Empty until the group starts, and for any other instance. */
  readonly children: readonly string[];
}

export interface RunMessage {
  readonly level: LogLevel;
  readonly text: string;
  /** The instance that it came from, if any. */
  readonly key?: string;
}

export type StateCounts = Readonly<Record<InstanceState, number>>;

/** All that the events so far say about a run. */
export interface RunView {
  readonly status: 'notStarted' | 'running' | RunEnd['status'];
  /** Why a run that is under way has not started yet. */
  readonly waiting?: string;
  readonly operation?: Operation;
  readonly file?: string;
  readonly startedAt?: string;
  readonly endedAt?: string;
  readonly failure?: FailureKind;
  /** Every instance, at any depth, by key. `instancesInOrder` puts children after their group. */
  readonly instances: ReadonlyMap<string, InstanceView>;
  /** The keys of the top-level instances, in running order. */
  readonly roots: readonly string[];
  /** A group is counted through its children. */
  readonly counts: StateCounts;
  readonly messages: readonly RunMessage[];
  /** Causes that belong to no instance. The others are in the outcomes. */
  readonly problems: readonly Diagnostic[];
  readonly outputs?: ValueMap;
  readonly restarts: readonly Restart[];
  readonly planHash?: string;
}

export const EMPTY_RUN: RunView = {
  status: 'notStarted',
  instances: new Map(),
  roots: [],
  counts: {
    notChecked: 0,
    running: 0,
    read: 0,
    matches: 0,
    differs: 0,
    willCreate: 0,
    willChange: 0,
    willRemove: 0,
    changed: 0,
    ran: 0,
    skipped: 0,
    failed: 0,
    blocked: 0,
  },
  messages: [],
  problems: [],
  restarts: [],
};

export const isLeaf = ({ children }: InstanceView): boolean => children.length === 0;

/** The view while one batch is applied. Each collection is copied once, and only if the batch touches it. */
class ViewBuilder {
  #instances: Map<string, InstanceView> | undefined;
  #counts: Record<InstanceState, number> | undefined;
  #messages: RunMessage[] | undefined;

  constructor(private view: RunView) {}

  apply(event: RunEvent): void {
    switch (event.kind) {
      case 'waiting':
        this.view = { ...this.view, status: 'running', waiting: event.reason };
        break;
      case 'started': {
        const { operation, file, startedAt } = event;
        this.view = { ...this.view, status: 'running', waiting: undefined, operation, file, startedAt };
        break;
      }
      case 'planned':
        this.#plan(event.instances);
        break;
      case 'instanceStarted':
        this.#update(event.key, { state: 'running' });
        break;
      case 'message':
        (this.#messages ??= [...this.view.messages]).push({ level: event.level, text: event.text, key: event.key });
        break;
      case 'instanceFinished':
        this.#update(event.key, { state: event.outcome.state, outcome: event.outcome });
        break;
      case 'finished': {
        const { kind: _kind, diffs = [], ...end } = event;
        for (const diff of diffs) this.#addDiff(diff);
        this.view = { ...this.view, ...end };
      }
    }
  }

  finish(): RunView {
    return {
      ...this.view,
      instances: this.#instances ?? this.view.instances,
      counts: this.#counts ?? this.view.counts,
      messages: this.#messages ?? this.view.messages,
    };
  }

  #plan(instances: readonly PlannedInstance[]): void {
    const [first] = instances;
    if (!first) return;
    const keys = instances.map(({ key }) => key);
    if (first.parent === undefined) this.view = { ...this.view, roots: keys };
    else this.#update(first.parent, { children: keys });
    for (const instance of instances) this.#put({ ...instance, state: 'notChecked', children: [] });
  }

  #addDiff({ key, path, diff, withheld }: NonNullable<RunEnd['diffs']>[number]): void {
    const outcome = (this.#instances ?? this.view.instances).get(key)?.outcome;
    const effects = outcome?.effects?.map((it) =>
      it.kind === 'file' && it.path === path ? { ...it, diff, withheld } : it,
    );
    if (outcome) this.#update(key, { outcome: { ...outcome, effects } });
  }

  #update(key: string, change: Partial<InstanceView>): void {
    const instance = (this.#instances ?? this.view.instances).get(key);
    if (instance) this.#put({ ...instance, ...change });
  }

  #put(instance: InstanceView): void {
    const instances = (this.#instances ??= new Map(this.view.instances));
    const counts = (this.#counts ??= { ...this.view.counts });
    const previous = instances.get(instance.key);
    if (previous && isLeaf(previous)) counts[previous.state]--;
    if (isLeaf(instance)) counts[instance.state]++;
    instances.set(instance.key, instance);
  }
}

/**
 * A new view with the events applied. What they did not touch keeps its identity, so a memoised row does not redraw.
 * A call costs one copy of the table of instances: pass events in batches, not one by one.
 */
export function applyEvents(view: RunView, events: readonly RunEvent[]): RunView {
  if (events.length === 0) return view;
  const builder = new ViewBuilder(view);
  for (const event of events) builder.apply(event);
  return builder.finish();
}

export const viewOf = (events: readonly RunEvent[]): RunView => applyEvents(EMPTY_RUN, events);

/** Every instance in running order, each group followed by its children. */
export function instancesInOrder(view: RunView, keys: readonly string[] = view.roots): InstanceView[] {
  return keys.flatMap((key) => {
    const instance = view.instances.get(key);
    if (!instance) return [];
    return isLeaf(instance) ? instance : [instance, ...instancesInOrder(view, instance.children)];
  });
}

/** The groups that hold an instance, from the outermost in. */
export function ancestorsOf(view: RunView, { parent }: InstanceView): InstanceView[] {
  const group = parent === undefined ? undefined : view.instances.get(parent);
  return group ? [...ancestorsOf(view, group), group] : [];
}

/** With the names of its groups, such as "Web › Site config". */
export const fullName = (view: RunView, instance: InstanceView): string =>
  [...ancestorsOf(view, instance), instance].map(({ name }) => name).join(' › ');

/** The instances that a report lists. A group appears only as its children, unless the group itself failed. */
export function reportedInstances(view: RunView): InstanceView[] {
  const hasFailed = (key: string): boolean => view.instances.get(key)?.state === 'failed';
  return instancesInOrder(view).filter((it) => isLeaf(it) || (hasFailed(it.key) && !it.children.some(hasFailed)));
}

export const secondsOf = ({ startedAt, endedAt }: RunView): number | undefined =>
  startedAt && endedAt ? (Date.parse(endedAt) - Date.parse(startedAt)) / 1000 : undefined;

export const totalOf = (counts: StateCounts): number => Object.values(counts).reduce((sum, count) => sum + count, 0);

/** How many changes a plan has. */
export const pendingCount = ({ willCreate, willChange, willRemove }: StateCounts): number =>
  willCreate + willChange + willRemove;

/** The parts of a summary whose count is not zero. */
const tally = (...parts: [count: number, words: string][]): string[] =>
  parts.filter(([count]) => count > 0).map(([count, words]) => `${formatCount(count)} ${words}`);

function headline(operation: Operation, counts: StateCounts): string[] {
  const { read, matches, differs, willCreate, willChange, willRemove, changed, ran } = counts;
  const total = totalOf(counts);
  const share = (count: number): string => `${formatCount(count)} of ${formatCount(total)}`;
  const to = (verb: string, count: number): string => `${formatCount(count)} to ${verb}`;
  const matching = tally([matches, plural(matches, 'matches', 'match')]);
  switch (operation) {
    case 'test':
      if (differs > 0) return [`${share(differs)} ${plural(differs, 'differs', 'differ')}`, ...matching];
      return matches === total && total > 1 ? [`All ${formatCount(total)} match`] : matching;
    case 'preview':
      if (matches + counts.skipped === total) return ['No changes', ...matching];
      return [`Plan: ${to('create', willCreate)}, ${to('change', willChange)}, ${to('remove', willRemove)}`];
    case 'set':
      return [
        changed === 0 && ran > 0 ? `${share(ran)} ran, and reported no change` : `${share(changed)} changed`,
        ...tally(
          [changed > 0 ? ran : 0, 'ran, and reported no change'],
          [matches, 'unchanged'],
          [differs, plural(differs, 'differs, but was not in the plan', 'differ, but were not in the plan')],
        ),
      ];
    case 'get':
    case 'export':
      return tally([read, 'read']);
  }
}

/** One line, such as "2 of 9 differ · 7 match" or "Plan: 1 to create, 2 to change, 0 to remove". */
export function summarizeRun({ status, operation, counts }: Pick<RunView, 'status' | 'operation' | 'counts'>): string {
  if (operation === undefined) return 'Not run';
  if (totalOf(counts) === 0) {
    if (status === 'running') return 'Starting';
    return status === 'succeeded' ? 'No instances' : 'Nothing ran';
  }
  const rest = tally(
    [counts.failed, 'failed'],
    [counts.blocked, 'blocked'],
    [counts.skipped, 'skipped'],
    [counts.running, 'running'],
    [counts.notChecked, 'not checked'],
  );
  return [...headline(operation, counts), ...rest].join(' · ');
}
