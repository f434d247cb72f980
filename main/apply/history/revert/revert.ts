import { STALE } from '#platform/files/replace-file';
import { DOCUMENT_SCHEMA_URI } from '#shared/document/schema-uri';
import { describeUnrestorable, type RunEntry, type Unrestorable } from '#shared/history/past-run';
import type { RevertRecord } from '#shared/history/records';
import { failure } from '#shared/problem/failure';
import { fullName, isLeaf, type InstanceView } from '#shared/run/run-view';
import { formatYaml } from '#shared/text/format-yaml';
import { toMap } from '#shared/value/plain';
import type { ValueMap } from '#shared/value/value';
import type { JournalFolder } from '../journal-folder';
import type { Journal } from '../read-history';
import { revertFromSnapshots } from './from-snapshots';
import { revertFromStates } from './from-states';
import { cannotRevert, RevertInstances, type RevertPlan } from './instances';

export interface Revert {
  readonly document: ValueMap;
  /** The document as YAML, under comments that say what it is and what it leaves out. */
  readonly text: string;
  readonly instanceCount: number;
  readonly unrestorable: readonly Unrestorable[];
  /** The system root that it must be applied with. */
  readonly systemRoot?: string;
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

/** For an instance that has no snapshot. */
function revertWithoutSnapshot(
  { type, state, outcome }: InstanceView,
  record: RevertRecord | undefined,
  inFlight: boolean,
): RevertPlan {
  if (outcome?.runsCommand) return cannotRevert('It ran a command, and what that did is not known.');
  if (inFlight)
    return cannotRevert('It was in flight when the run was interrupted, so its earlier state is not known.');
  if (outcome?.setCalled === false) return NOTHING;
  if (state === 'ran') return cannotRevert('Its set was called and reported no change, so what it did is not known.');
  if (state === 'failed')
    return cannotRevert('It failed, perhaps after a part of its change, and reported no earlier state.');
  if (state !== 'changed' || !outcome) return NOTHING;
  if (record?.kind === 'traits') return revertFromStates(type, outcome, record);
  return cannotRevert('The journal lacks what is needed to undo it.');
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

function commentsOn({ id, file, startedAt }: RunEntry, { unrestorable, systemRoot }: Partial<Revert>): string {
  const lines = [
    `Puts back what the run ${id} changed.`,
    `That run applied ${file} at ${startedAt}.`,
    ...(systemRoot === undefined ? [] : [`Apply this with --system-root ${systemRoot}.`]),
    ...(unrestorable?.length
      ? ['', 'Not restored:', ...unrestorable.map((it) => `- ${describeUnrestorable(it)}`)]
      : []),
  ];
  // A line break in a name must not end the comment.
  return lines.map((line) => `${`# ${line.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ')}`.trimEnd()}\n`).join('');
}

/** An ordinary document that puts back what a run changed, the last change first. It never holds a redacted value. */
export async function buildRevert(journal: Journal, journals: JournalFolder): Promise<Revert> {
  const { entry, view, revertRecords, startOrder, inFlight } = journal;
  refuseUnrevertable(entry);
  const records = new Map(revertRecords.map((record) => [record.key, record]));
  // A change refused as stale wrote nothing. Another program changed the file, so it must not be reverted.
  const wasRefused = (key: string): boolean =>
    view.instances.get(key)?.outcome?.problems.some(({ code }) => code === STALE) === true;
  const onDisk = await revertFromSnapshots(
    // An instance that was planned again has several snapshots, and only the last one was applied.
    [...records.values()].filter((record) => record.kind === 'snapshot').filter(({ key }) => !wasRefused(key)),
    (key) => view.instances.get(key)?.state === 'changed',
    journals.filesOf(entry.id),
  );

  const instances = new RevertInstances();
  const unrestorable: Unrestorable[] = [];
  let systemRoot: string | undefined;
  for (const key of startOrder.toReversed()) {
    const instance = view.instances.get(key);
    if (!instance || !isLeaf(instance) || wasRefused(key)) continue;
    const { steps, unrestorable: reasons } =
      onDisk.get(key) ?? revertWithoutSnapshot(instance, records.get(key), inFlight.includes(key));
    instances.add(instance, steps);
    for (const reason of reasons) unrestorable.push({ name: fullName(view, instance), type: instance.type, reason });
    // The paths of a snapshot are absolute, and the same under any root.
    if (steps.length > 0 && !onDisk.has(key)) systemRoot = entry.systemRoot;
  }
  unrestorable.push(...gapsIn(journal).map((reason) => ({ name: entry.id, type: 'journal', reason })));

  const document = toMap({
    $schema: DOCUMENT_SCHEMA_URI,
    parameters: systemRoot && rootGuard(systemRoot),
    resources: instances.written,
  });
  const text = commentsOn(entry, { unrestorable, systemRoot }) + formatYaml(document);
  return { document, text, instanceCount: instances.written.length, unrestorable, systemRoot };
}
