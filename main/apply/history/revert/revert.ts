import { stat } from 'node:fs/promises';
import { STALE } from '#platform/files/replace-file';
import { DOCUMENT_SCHEMA_URI } from '#shared/document/schema-uri';
import { describeUnrestorable, type RunEntry, type Unrestorable } from '#shared/history/past-run';
import type { RevertInfo, Snapshot } from '#shared/history/records';
import type { RevertDocument } from '#shared/ipc/history';
import { failure } from '#shared/problem/failure';
import { fullName, isLeaf, type InstanceView } from '#shared/run/run-view';
import { formatYaml } from '#shared/text/format-yaml';
import { toMap } from '#shared/value/plain';
import type { ValueMap } from '#shared/value/value';
import type { Context } from '../../../engine/context';
import { History } from '../history';
import type { JournalFolder } from '../journal-folder';
import { HEARTBEAT_MS } from '../journal-writer';
import type { Journal } from '../read-history';
import { revertMetadata } from '../revert-link';
import { readCurrentStates } from './current-states';
import { completeSnapshot } from './first-release';
import { findPathReverts, inFolderOrder, PathMerger, type DiskRun, type PathRevert } from './from-snapshots';
import { revertAllFromStates } from './from-states';
import {
  cannotRevert,
  RevertInstances,
  type Remark,
  type RevertOptions,
  type RevertParts,
  type RevertPlan,
} from './instances';

export interface Revert extends RevertDocument {
  readonly document: ValueMap;
}

const NOTHING: RevertPlan = { steps: [], unrestorable: [] };

function refuseUnrevertable({ id, operation, status }: RunEntry): void {
  if (operation !== 'set') {
    throw failure(
      'argument',
      `The run ${id} was a ${operation}, which changes nothing, so there is nothing to revert.`,
    );
  }
  if (status === 'running') {
    throw failure('argument', `The run ${id} has not ended yet.`, { hint: 'Wait for it, or cancel it.' });
  }
}

/** For an instance that has neither a snapshot nor an earlier state. */
function explainNoRevert({ state, outcome }: InstanceView, inFlight: boolean): RevertPlan {
  if (outcome?.runsCommand) return cannotRevert('It ran a command, and what that did is not known.');
  if (inFlight)
    return cannotRevert('It was in flight when the run was interrupted, so its earlier state is not known.');
  if (outcome?.setCalled === false) return NOTHING;
  if (state === 'ran') return cannotRevert('Its set was called and reported no change, so what it did is not known.');
  if (state === 'failed')
    return cannotRevert('It failed, perhaps after a part of its change, and reported no earlier state.');
  return state === 'changed' ? cannotRevert('The journal lacks what is needed to undo it.') : NOTHING;
}

function gapsIn({ entry, damagedLines }: Journal): string[] {
  const gaps = [
    entry.status === 'interrupted' && 'The journal breaks off. If the run went on without it, its later changes stay.',
    damagedLines > 0 && `${damagedLines} of its lines cannot be read, so any change that they tell of stays.`,
  ];
  return gaps.filter((gap) => gap !== false);
}

/** A parameter that makes the revert fail under any other system root, since a document cannot set its own. */
const rootGuard = (root: string): object => ({
  systemRoot: {
    type: 'string',
    description: 'Keeps this document from changing another system than the run did.',
    defaultValue: '[systemRoot()]',
    allowedValues: [root],
  },
});

function commentsOn(
  { id, file, startedAt }: RunEntry,
  { unrestorable, conflicts, isForced, systemRoot }: Partial<Revert>,
): string {
  const listed = (title: string, items: readonly Unrestorable[] = []): string[] =>
    items.length > 0 ? ['', title, ...items.map((it) => `- ${describeUnrestorable(it)}`)] : [];
  const lines = [
    `Puts back what the run ${id} changed.`,
    `That run applied ${file} at ${startedAt}.`,
    ...(systemRoot === undefined ? [] : [`Apply this with --system-root ${systemRoot}.`]),
    ...listed(isForced ? 'Conflicts, overridden:' : 'Conflicts, left alone:', conflicts),
    ...listed('Not restored:', unrestorable),
  ];
  // A line break in a name must not end the comment.
  return lines.map((line) => `${`# ${line.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ')}`.trimEnd()}\n`).join('');
}

/** An interrupted run wrote nothing after its last heartbeat was due. */
async function findEnd({ id, endedAt }: RunEntry, journals: JournalFolder): Promise<string> {
  return endedAt ?? new Date((await stat(journals.pathOf(id))).mtimeMs + HEARTBEAT_MS).toISOString();
}

/** Works out the steps of the revert of one journal, the last change first. */
class RevertPlanner {
  readonly parts: RevertParts = { steps: [], unrestorable: [], conflicts: [] };
  /** Whether any step goes by states. The paths of a snapshot are absolute, and the same under any system root. */
  dependsOnRoot = false;
  private readonly instances: readonly InstanceView[];
  private readonly infos: ReadonlyMap<string, RevertInfo>;

  constructor(
    private readonly journal: Journal,
    private readonly options: RevertOptions,
    private readonly context: Context,
  ) {
    const started = journal.startOrder.toReversed().flatMap((key) => journal.view.instances.get(key) ?? []);
    // A change refused as stale wrote nothing. Another program changed the file, so it must not be reverted.
    this.instances = started.filter((it) => isLeaf(it) && !it.outcome?.problems.some(({ code }) => code === STALE));
    this.infos = new Map(journal.revertRecords.flatMap((it) => (it.kind === 'traits' ? [[it.key, it] as const] : [])));
  }

  async plan(): Promise<void> {
    const { parts, context } = this;
    const onDisk = await findPathReverts(await this.readDiskRun(), parts, context);
    const changed = this.instances.flatMap(({ key, name, type, state, outcome }) => {
      const info = this.infos.get(key);
      return state === 'changed' && outcome && info && !onDisk.has(key) ? { key, name, type, outcome, info } : [];
    });
    const byStates = revertAllFromStates(
      changed,
      await readCurrentStates(changed, this.journal.entry.systemRoot, context),
      this.options.force === true,
    );

    const items = this.instances.flatMap<PathRevert | InstanceView>((instance) => onDisk.get(instance.key) ?? instance);
    const paths = new PathMerger(parts, this.options, context);
    for (const item of inFolderOrder(items, (each) => 'candidates' in each)) {
      if ('candidates' in item) await paths.add(item);
      else
        this.add(item.key, byStates.get(item.key) ?? explainNoRevert(item, this.journal.inFlight.includes(item.key)));
    }
  }

  private async readDiskRun(): Promise<DiskRun> {
    const { entry, view, revertRecords, inFlight } = this.journal;
    const { journals } = new History(this.context.env);
    const copies = journals.filesOf(entry.id);
    const keys = new Set(this.instances.map(({ key }) => key));
    // An instance that was planned again has several snapshots, and only the last one was applied.
    const last = new Map(
      revertRecords.flatMap((it) => (it.kind === 'snapshot' && keys.has(it.key) ? [[it.key, it] as const] : [])),
    );
    const snapshots: Snapshot[] = [];
    for (const [key, snapshot] of last)
      snapshots.push(await completeSnapshot(snapshot, view.instances.get(key), copies, this.context));
    return {
      snapshots,
      copies,
      writtenBy: await findEnd(entry, journals),
      isComplete: (key) => view.instances.get(key)?.state === 'changed',
      wasCutShort: (key) => inFlight.includes(key) || entry.status === 'cancelled',
      hasStates: (key) => this.infos.has(key),
    };
  }

  private add(key: string, { steps, unrestorable, conflict }: RevertPlan): void {
    this.parts.steps.push(...steps.map((step) => ({ ...step, key })));
    this.parts.unrestorable.push(...unrestorable.map((reason) => ({ key, reason })));
    if (conflict !== undefined) this.parts.conflicts.push({ key, reason: conflict });
    this.dependsOnRoot ||= steps.length > 0;
  }
}

/**
 * An ordinary document that takes back what a run changed, and keeps what others have changed since. It never holds a
 * redacted value. Writing it reads the machine, and changes nothing.
 */
export async function buildRevert(journal: Journal, options: RevertOptions, context: Context): Promise<Revert> {
  const { entry, view } = journal;
  refuseUnrevertable(entry);
  const planner = new RevertPlanner(journal, options, context);
  await planner.plan();
  const { parts, dependsOnRoot } = planner;

  const instances = new RevertInstances();
  const stepCounts = new Map<string, number>();
  for (const { key } of parts.steps) stepCounts.set(key, (stepCounts.get(key) ?? 0) + 1);
  for (const step of parts.steps) {
    const instance = view.instances.get(step.key);
    if (instance) instances.add(instance, step, stepCounts.get(step.key) !== 1);
  }
  const named = ({ key, reason }: Remark): Unrestorable | [] => {
    const instance = view.instances.get(key);
    return instance ? { name: fullName(view, instance), type: instance.type, reason } : [];
  };
  const gaps = gapsIn(journal).map((reason) => ({ name: entry.id, type: 'journal', reason }));
  const notes = {
    unrestorable: [...parts.unrestorable.flatMap(named), ...gaps],
    conflicts: parts.conflicts.flatMap(named),
    isForced: options.force === true,
    systemRoot: dependsOnRoot ? entry.systemRoot : undefined,
  };

  const document = toMap({
    $schema: DOCUMENT_SCHEMA_URI,
    metadata: revertMetadata(entry.id),
    parameters: notes.systemRoot && rootGuard(notes.systemRoot),
    resources: instances.written,
  });
  const text = commentsOn(entry, notes) + formatYaml(document);
  return { ...notes, document, text, instanceCount: instances.written.length };
}
