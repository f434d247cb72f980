import { isUncertain } from '#shared/render/plan-notes';
import { inlineValue } from '#shared/render/property-changes';
import type { InstanceResult, ResultState } from '#shared/run/events';
import { restartTarget, type Restart } from '#shared/run/restart';
import { fullName, reportedInstances, summarizeRun, type InstanceView, type RunView } from '#shared/run/run-view';
import type { ValueMap } from '#shared/value/value';
import { changesText, indented, type Extent } from './changes-text';
import { printable, printableLine, type Style, type StyleName } from './style';

interface Heading {
  readonly sign: string;
  readonly color: StyleName;
  readonly words: string;
  readonly extent?: Extent;
}

const CREATION = { sign: '+', color: 'green', extent: 'creation' } as const;
const CHANGE = { sign: '~', color: 'yellow' } as const;
const REMOVAL = { sign: '-', color: 'red', extent: 'removal' } as const;

/** The instances that get a heading. Those that match or were skipped are only counted. */
const HEADINGS: Partial<Record<ResultState, Heading>> = {
  differs: { ...CHANGE, words: 'differs' },
  willCreate: { ...CREATION, words: 'will be created' },
  willChange: { ...CHANGE, words: 'will be changed' },
  willRemove: { ...REMOVAL, words: 'will be removed' },
  changed: { ...CHANGE, words: 'was changed' },
  ran: { ...CHANGE, words: 'was set, and reported no change' },
  failed: { sign: '!', color: 'red', words: 'failed' },
  blocked: { sign: '!', color: 'magenta', words: 'is blocked' },
};

/** A set that created or removed the instance reads as its plan did. */
function headingOf(outcome: InstanceResult): Heading | undefined {
  const { state, differing, desired, runsCommand } = outcome;
  if (isUncertain(outcome)) return { ...CHANGE, words: runsCommand ? 'may run' : 'may be changed' };
  if (runsCommand) return { ...CHANGE, words: state === 'changed' ? 'was run' : 'will run' };
  if (state !== 'changed' || !differing.includes('_exist')) return HEADINGS[state];
  return desired?.get('_exist') === false
    ? { ...REMOVAL, words: 'was removed' }
    : { ...CREATION, words: 'was created' };
}

function instanceText(instance: InstanceView, view: RunView, style: Style): string[] {
  const { outcome, type } = instance;
  const heading = outcome && headingOf(outcome);
  if (!heading) return [];
  const paint = style[heading.color];
  const name = printableLine(fullName(view, instance));
  const causes = outcome.problems.flatMap(({ message }) => printable(message).split('\n'));
  return [
    `${paint(heading.sign)} ${style.bold(name)} ${style.dim(`(${type})`)} ${paint(heading.words)}`,
    ...indented(causes.length > 0 ? causes : changesText(outcome, style, heading.extent)),
  ];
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
export function runText(view: RunView, style: Style): string {
  const paragraphs = [
    ...reportedInstances(view).map((instance) => instanceText(instance, view, style)),
    outputsText(view.outputs, style),
    [style.bold(summarizeRun(view))],
    restartsText(view.restarts, style),
  ];
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}
