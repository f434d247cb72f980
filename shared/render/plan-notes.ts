import type { InPlaceReason, ItemEffect } from '../run/change';
import type { EffectSummary, InstanceResult, PathSummary } from '../run/events';
import { formatCount, plural } from '../text/words';

export const KNOWN_AFTER_APPLY = 'known after apply';

/** A caveat on a planned change: something that the comparison of states omits or may get wrong. */
export interface PlanNote {
  readonly kind: 'command' | 'unknown' | 'elevation' | 'test';
  /** Short enough for a tag. */
  readonly label: string;
  readonly text: string;
}

function unknownsNote({ knownAfterApply }: InstanceResult): PlanNote | false {
  if (!knownAfterApply) return false;
  const text = knownAfterApply.condition
    ? `whether it runs is ${KNOWN_AFTER_APPLY}, as its condition rests on an earlier change`
    : knownAfterApply.properties.length > 0
      ? 'a value rests on an earlier change'
      : 'it can be planned only once the changes before it are made';
  return { kind: 'unknown', label: KNOWN_AFTER_APPLY, text };
}

function elevationNote({ needsElevation, unread, state }: InstanceResult): PlanNote | false {
  if (!needsElevation) return false;
  if (state === 'changed') return { kind: 'elevation', label: 'elevated', text: 'ran elevated' };
  const text = unread ? 'needs elevation, without which its state cannot be read' : 'needs elevation';
  return { kind: 'elevation', label: 'needs elevation', text };
}

function commandNote({ runsCommand, state }: InstanceResult): PlanNote | false {
  if (!runsCommand) return false;
  if (state === 'changed') return { kind: 'command', label: 'ran a command', text: 'ran a command' };
  return { kind: 'command', label: 'runs a command', text: 'runs a command, whose effects no preview can show' };
}

const PLANNED_AGAIN_NOTE: PlanNote = {
  kind: 'unknown',
  label: 'planned again',
  text: 'planned again when the apply reaches it, as an earlier change may affect it',
};

const TEST_NOTE: PlanNote = {
  kind: 'test',
  label: 'from a test',
  text: 'worked out from a test, as the resource has no what-if',
};

export const planNotes = (outcome: InstanceResult): PlanNote[] =>
  [
    commandNote(outcome),
    unknownsNote(outcome),
    outcome.plannedAgain === true && PLANNED_AGAIN_NOTE,
    elevationNote(outcome),
    outcome.fromTest === true && !outcome.runsCommand && TEST_NOTE,
  ].filter((note) => note !== false);

/** Whether a preview can say no more of the instance than that it may change. */
export const isUncertain = ({ state, knownAfterApply, unread }: InstanceResult): boolean =>
  state === 'willChange' && (knownAfterApply !== undefined || unread === true);

const WITHHELD_REASONS: Record<NonNullable<PathSummary['withheld']>, string> = {
  private: 'not everyone may read the file',
  secret: 'the file holds a secret',
  size: 'the change is too large',
};

const IN_PLACE_WORDS: Record<InPlaceReason, string> = {
  hardLinks: 'to keep its hard links',
  mountPoint: 'as it is a mount point',
  closedFolder: 'as its folder cannot be written to',
  owner: 'to keep its owner and group',
  attributes: 'to keep its access list and extended attributes',
};

/** What there is to say of a path beyond its diff and its entries. */
export function notesOnPath(
  { withheld, inPlace, hardLinks = 1, entries = [], entryCount = 0, hasUnlisted }: PathSummary,
  entriesShown: number,
): string[] {
  const hidden = entryCount - Math.min(entries.length, entriesShown);
  return [
    inPlace !== undefined && `written in place, ${IN_PLACE_WORDS[inPlace]}`,
    hardLinks > 1 && `it has ${hardLinks} hard links, and changes under its other ${plural(hardLinks - 1, 'name')} too`,
    withheld !== undefined && `its text is not shown, as ${WITHHELD_REASONS[withheld]}`,
    hidden > 0 && `and ${formatCount(hidden)} more`,
    hasUnlisted === true && 'and more that could not be listed',
  ].filter((note) => note !== false);
}

/** Such as "new file" or "directory, with 12 entries in it". */
export function describePath({ kind, action, entryCount = 0 }: PathSummary): string {
  if (action === 'create') return `new ${kind}`;
  if (action === 'update') return kind;
  return entryCount > 0
    ? `${kind}, with ${formatCount(entryCount)} ${plural(entryCount, 'entry', 'entries')} in it`
    : kind;
}

/** Such as "package libfoo: 1.0 → 2.0". */
export function describeItem({ noun, name, before, after }: ItemEffect): string {
  const values = [before, after].filter((value) => value !== undefined);
  return `${noun} ${name}${values.length > 0 ? `: ${values.join(' → ')}` : ''}`;
}

export const ITEM_NOTES: Record<ItemEffect['action'], string> = {
  create: 'also added',
  update: 'also changed',
  delete: 'also removed, though the document does not name it',
};

/** The effects worth showing beside the properties. A lone effect on the instance's own path adds nothing. */
export function notableEffects({ effects = [], target }: InstanceResult): readonly EffectSummary[] {
  const [only] = effects;
  if (effects.length !== 1 || !only || !('path' in only) || (only.diff ?? only.entries ?? notesOnPath(only, 0)[0]))
    return effects;
  const slashed = (path: string): string => path.replaceAll('\\', '/');
  const namesIt = (value: unknown): boolean =>
    typeof value === 'string' && `/${slashed(only.path)}`.endsWith(`/${slashed(value).replace(/^[~.]\/|\/$/g, '')}`);
  return [...(target?.values() ?? [])].some(namesIt) ? [] : effects;
}
