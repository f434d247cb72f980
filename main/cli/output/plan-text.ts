import { foldUnchanged, type DiffLine, type Fold } from '#shared/report/line-diff';
import { diffValues, inlineValue, propertyChanges, type PropertyChange } from '#shared/report/property-changes';
import type { InstanceState, Outcome } from '#shared/state/events';
import { restartTarget, type Restart } from '#shared/state/restart';
import {
  ancestorsOf,
  instancesInOrder,
  isLeaf,
  summarizeRun,
  type InstanceView,
  type RunView,
} from '#shared/state/run-view';
import type { ValueMap } from '#shared/value/value';
import { printable, printableLine, type Look, type Style } from './style';
import { padToWidth, widestOf } from './width';

/** The instances that get a heading. Those that match or were skipped are only counted. */
const HEADINGS: Partial<Record<InstanceState, { sign: string; look: Look; words: string }>> = {
  differs: { sign: '~', look: 'yellow', words: 'differs' },
  willCreate: { sign: '+', look: 'green', words: 'will be created' },
  willChange: { sign: '~', look: 'yellow', words: 'will be changed' },
  willRemove: { sign: '-', look: 'red', words: 'will be removed' },
  changed: { sign: '~', look: 'yellow', words: 'was changed' },
  failed: { sign: '!', look: 'red', words: 'failed' },
  blocked: { sign: '!', look: 'magenta', words: 'is blocked' },
};

const indented = (lines: readonly string[]): string[] => lines.map((line) => `    ${line}`);
const counted = (count: number, one: string, many: string): string => `${count} unchanged ${count === 1 ? one : many}`;

function diffLineText(line: DiffLine | Fold, style: Style): string {
  if (line.kind === 'folded') return style.dim(`  (${counted(line.count, 'line', 'lines')})`);
  const text = printable(line.text);
  if (line.kind === 'same') return `  ${text}`;
  return line.kind === 'added' ? style.green(`+ ${text}`) : style.red(`- ${text}`);
}

function changeText({ name, status, before, after, lines }: PropertyChange, width: number, style: Style): string[] {
  const [was, becomes] = [before, after].map((value) => (value === undefined ? '' : printable(inlineValue(value))));
  const label = padToWidth(`${printableLine(name)}:`, width + 1);
  if (status !== 'differing') return [style.dim(`  ${label} ${was ?? ''}`)];
  const sign = (!was && style.green('+')) || (!becomes && style.red('-')) || style.yellow('~');
  if (!lines) return [`${sign} ${label} ${[was, becomes].filter(Boolean).join(style.dim(' → '))}`];
  return [`${sign} ${label.trimEnd()}`, ...indented(foldUnchanged(lines).map((line) => diffLineText(line, style)))];
}

/** All that a new instance will have, or all that a removed one had. */
function wholeInstance(changes: readonly PropertyChange[], side: 'before' | 'after'): PropertyChange[] {
  return changes.flatMap(({ name, [side]: value }) => {
    if (name === '_exist' || value === undefined) return [];
    const lines = side === 'before' ? diffValues(value) : diffValues(undefined, value);
    return { name, status: 'differing', [side]: value, lines };
  });
}

/** The first property that matches is kept: it is nearly always the one that says which thing this is. */
function shownChanges(outcome: Outcome, changes: readonly PropertyChange[]): PropertyChange[] {
  if (outcome.state === 'willCreate') return wholeInstance(changes, 'after');
  if (outcome.state === 'willRemove') return wholeInstance(changes, 'before');
  return changes.filter(({ status, before }, index) => {
    return status === 'differing' || (index === 0 && status === 'matching' && isBrief(before));
  });
}

const isBrief = (value: PropertyChange['before']): boolean => value !== undefined && inlineValue(value).length <= 100;

function outcomeText(outcome: Outcome, style: Style): string[] {
  if (outcome.problems.length > 0) return outcome.problems.flatMap(({ message }) => printable(message).split('\n'));
  const changes = propertyChanges(outcome);
  const shown = shownChanges(outcome, changes);
  const width = widestOf(shown.map(({ name }) => printableLine(name)));
  const names = new Set(shown.map(({ name }) => name));
  const hidden = changes.filter(({ name, status }) => status === 'matching' && !names.has(name)).length;
  const notes = [
    ...(hidden > 0 ? [counted(hidden, 'property', 'properties')] : []),
    ...(outcome.fromTest ? ['worked out from a test: the resource has no what-if'] : []),
  ];
  return [...shown.flatMap((change) => changeText(change, width, style)), ...notes.map((it) => style.dim(`  (${it})`))];
}

/** A group speaks through its children, unless it failed for a reason of its own. */
function hasOwnNews(instance: InstanceView, view: RunView): boolean {
  if (isLeaf(instance)) return true;
  return instance.state === 'failed' && !instance.children.some((key) => view.instances.get(key)?.state === 'failed');
}

function instanceText(instance: InstanceView, view: RunView, style: Style): string[] {
  const heading = HEADINGS[instance.state];
  if (!heading || !instance.outcome || !hasOwnNews(instance, view)) return [];
  const paint = style[heading.look];
  const name = printableLine([...ancestorsOf(view, instance), instance].map((step) => step.name).join(' › '));
  const title = `${paint(heading.sign)} ${style.bold(name)} ${style.dim(`(${instance.type})`)} ${paint(heading.words)}`;
  return [title, ...indented(outcomeText(instance.outcome, style))];
}

function outputsText(outputs: ValueMap | undefined, style: Style): string[] {
  const lines = Array.from(
    outputs ?? [],
    ([name, value]) => `${printableLine(name)}: ${printable(inlineValue(value))}`,
  );
  return lines.length > 0 ? [style.bold('Outputs:'), ...indented(lines)] : [];
}

function restartsText(restarts: readonly Restart[], style: Style): string[] {
  const lines = new Set(restarts.map(restartTarget).map(({ kind, name }) => `${kind} ${printableLine(name)}`));
  return lines.size > 0 ? [style.yellow('Needs a restart:'), ...indented([...lines])] : [];
}

/** A test, a preview or a set for people to read: what is not as it should be, a count, and what must restart. */
export function planText(view: RunView, style: Style): string {
  const paragraphs = [
    ...instancesInOrder(view).map((instance) => instanceText(instance, view, style)),
    outputsText(view.outputs, style),
    [style.bold(summarizeRun(view))],
    restartsText(view.restarts, style),
  ];
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}
