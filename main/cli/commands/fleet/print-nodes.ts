import { viewOfReport, type NodeReport } from '#shared/fleet/report';
import type { NodeState, ReportEntry } from '#shared/fleet/summary';
import { NODE_STATE_WORDS, summarizeNodes } from '#shared/fleet/totals';
import { summarize } from '#shared/problem/diagnostic';
import { fullName, reportedInstances } from '#shared/run/run-view';
import { toValue } from '#shared/value/plain';
import type { Value } from '#shared/value/value';
import { indented } from '../../output/changes-text';
import type { OutputWriter } from '../../output/output-writer';
import { printValue, type DataFormat } from '../../output/print';
import { runText } from '../../output/run-text';
import { printable, printableLine, type Style, type StyleName } from '../../output/style';

const STYLES: Record<NodeState, StyleName> = {
  unreachable: 'red',
  failed: 'red',
  differs: 'yellow',
  notChecked: 'dim',
  changed: 'blue',
  matches: 'green',
};

/** A node's name and state, and under them what a local run would print. One that matches takes one line. */
function nodeText({ node, state }: ReportEntry, report: NodeReport, style: Style): string {
  const heading = `${style.bold(printableLine(node))}  ${style[STYLES[state]](NODE_STATE_WORDS[state].toLowerCase())}`;
  if (state === 'matches') return `${heading}\n`;
  const view = viewOfReport(report);
  const causes = view.problems.flatMap((cause) => printable(summarize(cause)).split('\n'));
  const plan = view.roots.length > 0 ? runText(view, style).split('\n') : [];
  return `${[heading, ...indented([...causes, ...plan].filter((line) => line !== ''))].join('\n')}\n`;
}

/** A node's result as data. */
function nodeValue({ difference: _difference, id, ...entry }: ReportEntry, report: NodeReport): Value {
  const view = viewOfReport(report);
  const instances = reportedInstances(view).map((instance) => {
    const { type, state, outcome } = instance;
    const { differing, desired, actual, after, problems = [] } = outcome ?? {};
    const errors = problems.length > 0 ? problems.map(summarize) : undefined;
    return { name: fullName(view, instance), type, state, differing, desired, actual, after, errors };
  });
  const { problems, restarts, outputs, messages } = view;
  return toValue({
    ...entry,
    id: id || undefined,
    instances,
    errors: problems.map(summarize),
    restarts,
    outputs,
    messages,
  });
}

/** Prints the nodes one at a time, and in the `diff` format a summary at the end. */
export function nodePrinter(stdout: OutputWriter, format: DataFormat | 'diff') {
  const printed: ReportEntry[] = [];
  return {
    async print(entry: ReportEntry, report: NodeReport): Promise<void> {
      if (printed.push(entry) > 1 && format === 'yaml') await stdout.write('---\n');
      if (format === 'diff') await stdout.write(nodeText(entry, report, stdout.style));
      else await printValue(stdout, nodeValue(entry, report), format);
    },
    async finish(): Promise<void> {
      if (format === 'diff') await stdout.write(`\n${stdout.style.bold(summarizeNodes(printed))}\n`);
    },
  };
}
