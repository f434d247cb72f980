import { foldUnchanged, type DiffLine, type Fold } from '#shared/render/line-diff';
import {
  describeItem,
  describePath,
  ITEM_NOTES,
  KNOWN_AFTER_APPLY,
  notableEffects,
  notesOnPath,
  planNotes,
} from '#shared/render/plan-notes';
import {
  diffValues,
  inlineValue,
  isMultiLine,
  propertyChanges,
  showsOnlyDesired,
  type PropertyChange,
} from '#shared/render/property-changes';
import type { EffectSummary, InstanceResult } from '#shared/run/events';
import { plural } from '#shared/text/words';
import { printable, printableLine, type Style } from './style';
import { padToWidth, widestOf } from './width';

/** How much of an instance is shown: what differs, all that a new one has, or all that a removed one had. */
export type Extent = 'differences' | 'creation' | 'removal';

const LONGEST_LABEL = 100;
const ENTRIES_SHOWN = 50;

export const indented = (lines: readonly string[]): string[] => lines.map((line) => `    ${line}`);

const unchanged = (count: number, one: string, many: string): string =>
  `${count} unchanged ${plural(count, one, many)}`;

export function lineText(line: DiffLine | Fold, style: Style): string {
  if (line.kind === 'folded') return style.dim(`  (${unchanged(line.count, 'line', 'lines')})`);
  const text = printable(line.text);
  if (line.kind === 'same') return `  ${text}`;
  return line.kind === 'added' ? style.green(`+ ${text}`) : style.red(`- ${text}`);
}

function signOf({ before, after }: PropertyChange, style: Style): string {
  if (before === undefined) return style.green('+');
  return after === undefined ? style.red('-') : style.yellow('~');
}

export function changeText(change: PropertyChange, width: number, style: Style): string[] {
  const { name, status, before, after, lines } = change;
  const label = padToWidth(`${printableLine(name)}:`, width + 1);
  if (change.isKnownAfterApply) {
    const from = before === undefined || isMultiLine(before) ? '' : printable(inlineValue(before)) + style.dim(' → ');
    return [`${style.yellow('~')} ${label} ${from}(${KNOWN_AFTER_APPLY})`];
  }
  if (lines) {
    return [
      `${signOf(change, style)} ${label.trimEnd()}`,
      ...indented(foldUnchanged(lines).map((it) => lineText(it, style))),
    ];
  }
  const sides = [before, after].filter((value) => value !== undefined).map((value) => printable(inlineValue(value)));
  if (status !== 'differing') return [style.dim(`  ${label} ${sides[0] ?? ''}`)];
  return [`${signOf(change, style)} ${label} ${sides.join(style.dim(' → '))}`];
}

/** For a type that marks no keys: its first property is nearly always the one that says which thing this is. */
const looksLikeKey = ({ status, before }: PropertyChange, index: number): boolean =>
  index === 0 && status === 'matching' && before !== undefined && inlineValue(before).length <= LONGEST_LABEL;

function changesToShow(changes: readonly PropertyChange[], extent: Extent): PropertyChange[] {
  if (extent === 'differences') {
    const hasKeys = changes.some(({ isTarget }) => isTarget);
    return changes.filter(
      (it, index) => it.status === 'differing' || (hasKeys ? it.isTarget : looksLikeKey(it, index)),
    );
  }
  return changes.flatMap(({ name, ...sides }) => {
    if (sides.isKnownAfterApply) return { name, ...sides, before: undefined };
    const [before, after] = extent === 'creation' ? [undefined, sides.after] : [sides.before, undefined];
    if (name === '_exist' || (before ?? after) === undefined) return [];
    return { name, status: 'differing', before, after, lines: diffValues(before, after) };
  });
}

function effectText(effect: EffectSummary, style: Style): string[] {
  if (effect.kind === 'message') return [`${style.yellow('!')} ${printableLine(effect.text)}`];
  const sign = { create: style.green('+'), update: style.yellow('~'), delete: style.red('-') }[effect.action];
  if (effect.kind === 'item') {
    const paint = effect.action === 'delete' ? style.red : style.dim;
    return [`${sign} ${printableLine(describeItem(effect))} ${paint(`(${ITEM_NOTES[effect.action]})`)}`];
  }
  const { path, diff = [], entries = [] } = effect;
  return [
    `${sign} ${printableLine(path)} ${style.dim(`(${describePath(effect)})`)}`,
    ...indented([
      ...diff.map((line) => lineText(line, style)),
      ...entries.slice(0, ENTRIES_SHOWN).map((entry) => style.red(`- ${printableLine(entry)}`)),
      ...notesOnPath(effect, ENTRIES_SHOWN).map((note) => style.dim(`  (${note})`)),
    ]),
  ];
}

/** The lines under an instance's heading in a plan. */
export function changesText(outcome: InstanceResult, style: Style, extent: Extent = 'differences'): string[] {
  const changes = propertyChanges(outcome);
  const isWhole = outcome.runsCommand ?? showsOnlyDesired(outcome);
  const listed = isWhole ? changes.filter(({ status }) => status !== 'unmanaged') : changesToShow(changes, extent);
  const shown = new Set(listed.map(({ name }) => name));
  const width = widestOf([...shown].map(printableLine));
  const hidden = changes.filter(({ name, status }) => status === 'matching' && !shown.has(name)).length;
  const notes = [
    ...(hidden > 0 && extent === 'differences' ? [unchanged(hidden, 'property', 'properties')] : []),
    ...planNotes(outcome).map(({ text }) => text),
  ];
  return [
    ...listed.flatMap((change) => changeText(change, width, style)),
    ...notableEffects(outcome).flatMap((effect) => effectText(effect, style)),
    ...notes.map((it) => style.dim(`  (${it})`)),
  ];
}
