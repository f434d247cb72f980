import { compareRuns, type Comparison, type InstanceComparison } from '#shared/history/compare';
import { foldUnchanged } from '#shared/render/line-diff';
import type { PropertyChange } from '#shared/render/property-changes';
import { STATE_WORDS } from '#shared/render/words';
import { toMap } from '#shared/value/plain';
import type { ValueMap } from '#shared/value/value';
import { changeText, indented, lineText } from '../../output/changes-text';
import { formatFor, outputFormat, printValue } from '../../output/print';
import { printableLine, type Style } from '../../output/style';
import { widestOf } from '../../output/width';
import { defineCommand } from '../../parsing/command';
import { entryData } from './run-data';
import { openRun, runId } from './run-id';

const changeData = ({ name, before, after }: PropertyChange): object => ({ name, from: before, to: after });

function comparisonData({ from, to, instances, sameInstances, parameters, document }: Comparison): ValueMap {
  return toMap({
    from: entryData(from),
    to: entryData(to),
    instances: instances.map((it) => ({
      ...it,
      actual: it.actual.map(changeData),
      desired: it.desired.map(changeData),
    })),
    sameInstances,
    parameters: parameters.map(changeData),
    document: document?.filter(({ kind }) => kind !== 'same'),
  });
}

const titled = (title: string, lines: readonly string[]): string[] =>
  lines.length > 0 ? [title, ...indented(lines)] : [];

function changesOf(changes: readonly PropertyChange[], style: Style): string[] {
  const width = widestOf(changes.map(({ name }) => printableLine(name)));
  return changes.flatMap((change) => changeText(change, width, style));
}

function instanceText({ name, type, from, to, actual, desired }: InstanceComparison, style: Style): string[] {
  const states = [from, to].map((state) => (state ? STATE_WORDS[state].toLowerCase() : 'not in the run'));
  return [
    `${style.bold(printableLine(name))} ${style.dim(`(${type})`)} ${[...new Set(states)].join(' → ')}`,
    ...indented(titled('On the machine:', changesOf(actual, style))),
    ...indented(titled('Desired:', changesOf(desired, style))),
  ];
}

function comparisonText({ instances, sameInstances, parameters, document = [] }: Comparison, style: Style): string {
  const paragraphs = [
    ...instances.map((instance) => instanceText(instance, style)),
    titled(style.bold('Parameters:'), changesOf(parameters, style)),
    titled(
      style.bold('Document:'),
      foldUnchanged(document).map((line) => lineText(line, style)),
    ),
    [style.bold(`Instances: ${instances.length} different, ${sameInstances} the same`)],
  ];
  return paragraphs.flatMap((lines) => (lines.length > 0 ? `${lines.join('\n')}\n` : [])).join('\n');
}

export const command = defineCommand({
  details: 'It compares how each instance ended, the state that it was left in, the parameters and the documents.',
  examples: { 'See what is different since a run': 'history diff 20260114-0930 latest' },
  options: {
    from: runId('<from>', 'The first run'),
    to: runId('<to>', 'The second run'),
    format: outputFormat(['diff'], 'diff'),
  },
  async run({ from, to, format }, session) {
    const { stdout } = session;
    const comparison = compareRuns(await openRun(from, session), await openRun(to, session));
    const chosen = formatFor(stdout, format, 'diff');
    if (chosen === 'diff') await stdout.write(comparisonText(comparison, stdout.style));
    else await printValue(stdout, comparisonData(comparison), chosen);
  },
});
