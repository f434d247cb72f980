import { outlineOf } from '#shared/language/analysis/build-outline';
import { flatNodes, formatDot, formatMermaid } from '#shared/language/analysis/graph-text';
import { inspect } from '#shared/language/analysis/inspect';
import { isNotKnownYet } from '#shared/language/analysis/not-known';
import type { Outline } from '#shared/language/analysis/outline';
import { unitsIn } from '#shared/language/analysis/unit';
import { isError, summarize } from '#shared/problem/diagnostic';
import { toMap } from '#shared/value/plain';
import type { ValueMap } from '#shared/value/value';
import { inspectionInput } from '../../../engine/analysis/inspect-configuration';
import { outputFormat, printValue } from '../../output/print';
import { defineCommand } from '../../parsing/command';
import { documentOptions } from './options';
import { readConfiguration } from './read-configuration';

const dataOf = ({ nodes, edges }: Outline): ValueMap =>
  toMap({
    nodes: flatNodes(nodes).map(({ node: { id, name, type }, parent }) => ({ id, name, type, parent: parent?.id })),
    edges: edges.map(({ from, to }) => ({ from, to })),
  });

export const command = defineCommand({
  details:
    'An edge goes from a dependency to its dependent, and a loop is one node. ' +
    'No resource needs to be installed, and a faulty document still gives its graph.',
  examples: {
    'Draw a document with Graphviz': 'config graph -f web.dsc.yaml -o dot | dot -Tsvg > web.svg',
    'Write a diagram for a Markdown page': 'config graph -f web.dsc.yaml -o mermaid',
  },
  options: { ...documentOptions, format: outputFormat(['dot', 'mermaid']) },
  async run(options, session) {
    const { stdout, trace } = session;
    const { parsed, top } = await inspect(inspectionInput(await readConfiguration(options, session)));
    const problems = [...parsed.diagnostics, ...unitsIn(top).flatMap(({ diagnostics }) => diagnostics)];
    const fault = problems.find((problem) => isError(problem) && !isNotKnownYet(problem));
    if (fault) trace.log('warn', `The document has faults, which 'config lint' lists. The first: ${summarize(fault)}`);

    const { format } = options;
    const outline = await outlineOf(top);
    if (format === 'dot') await stdout.write(formatDot(outline));
    else if (format === 'mermaid') await stdout.write(formatMermaid(outline));
    else await printValue(stdout, dataOf(outline), format);
  },
});
