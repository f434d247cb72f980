import type { Instance } from '../../document/document';
import { integerAt } from '../../document/evaluate-at';
import { within } from '../../document/origin';
import { formatPath } from '../../value/value';
import { ifKnown } from './not-known';
import type { Outline, OutlineEdge, OutlineNode } from './outline';
import type { AnalyzedInstance, AnalysisUnit } from './unit';

const idOf = ({ origin }: Instance): string => formatPath(origin.path);

/** An Include's instances are not part of this text's data, so they have no path in it. */
const groupOf = ({ child }: AnalyzedInstance): AnalysisUnit | undefined =>
  child?.kind === 'group' ? child : undefined;

async function nodeOf(analyzed: AnalyzedInstance, unit: AnalysisUnit): Promise<OutlineNode> {
  const { instance, expansion, condition, adapted } = analyzed;
  const { origin, copy, type } = instance;
  const count = copy && (await ifKnown(integerAt(within(origin, 'copy', 'count'), copy.count, unit.binding.scope)));
  const group = groupOf(analyzed);
  return {
    id: idOf(instance),
    path: origin.path,
    name: (copy ? undefined : expansion[0]?.name) ?? instance.name,
    type,
    range: origin.parsed.rangeOf(origin.path),
    ...(condition && { condition }),
    ...(copy && { loop: count === undefined ? {} : { count: Math.max(0, count), firstName: expansion[0]?.name } }),
    children: await (group ? nodesOf(group.instances, group) : nodesOf(adapted, unit)),
  };
}

const nodesOf = (instances: readonly AnalyzedInstance[], unit: AnalysisUnit): Promise<OutlineNode[]> =>
  Promise.all(instances.map((analyzed) => nodeOf(analyzed, unit)));

function edgesInto({ instance, expansion }: AnalyzedInstance, { graph }: AnalysisUnit): OutlineEdge[] {
  const isImplied = new Map<Instance, boolean>();
  for (const expanded of expansion) {
    for (const { on, kind } of graph.needsOf(expanded).dependencies) {
      // A loop is one node, so dependencies between its iterations are not edges.
      if (on.instance === instance && on !== expanded) continue;
      isImplied.set(on.instance, kind === 'implied' && isImplied.get(on.instance) !== false);
    }
  }
  return Array.from(isImplied, ([from, implied]) => ({ from: idOf(from), to: idOf(instance), implied }));
}

const edgesOf = (unit: AnalysisUnit): OutlineEdge[] =>
  unit.instances.flatMap((analyzed) => {
    const group = groupOf(analyzed);
    return [...edgesInto(analyzed, unit), ...(group ? edgesOf(group) : [])];
  });

export const outlineOf = async (top: AnalysisUnit): Promise<Outline> => ({
  nodes: await nodesOf(top.instances, top),
  edges: edgesOf(top),
});
