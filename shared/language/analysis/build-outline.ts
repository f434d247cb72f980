import type { Instance } from '../../document/document';
import { integerAt } from '../../document/evaluate-at';
import { within } from '../../document/origin';
import { formatPath } from '../../value/value';
import { ifKnown } from './not-known';
import type { Outline, OutlineEdge, OutlineNode } from './outline';
import type { Subject, Unit } from './unit';

const idOf = ({ origin }: Instance): string => formatPath(origin.path);

/** An Include's instances are not part of this text's data, so they have no path in it. */
const groupOf = ({ child }: Subject): Unit | undefined => (child?.kind === 'group' ? child : undefined);

async function nodeOf(subject: Subject, unit: Unit): Promise<OutlineNode> {
  const { instance, members, condition, adapted } = subject;
  const { origin, copy, type } = instance;
  const count = copy && (await ifKnown(integerAt(within(origin, 'copy', 'count'), copy.count, unit.binding.scope)));
  const group = groupOf(subject);
  return {
    id: idOf(instance),
    path: origin.path,
    name: (copy ? undefined : members[0]?.name) ?? instance.name,
    type,
    range: origin.parsed.rangeOf(origin.path),
    ...(condition && { condition }),
    ...(copy && { loop: count === undefined ? {} : { count: Math.max(0, count), firstName: members[0]?.name } }),
    children: await (group ? nodesOf(group.subjects, group) : nodesOf(adapted, unit)),
  };
}

const nodesOf = (subjects: readonly Subject[], unit: Unit): Promise<OutlineNode[]> =>
  Promise.all(subjects.map((subject) => nodeOf(subject, unit)));

function edgesInto({ instance, members }: Subject, { plan }: Unit): OutlineEdge[] {
  const isImplied = new Map<Instance, boolean>();
  for (const member of members) {
    for (const { on, kind } of plan.needsOf(member).dependencies) {
      // A loop is one node, so dependencies between its iterations are not edges.
      if (on.instance === instance && on !== member) continue;
      isImplied.set(on.instance, kind === 'implied' && isImplied.get(on.instance) !== false);
    }
  }
  return Array.from(isImplied, ([from, implied]) => ({ from: idOf(from), to: idOf(instance), implied }));
}

const edgesOf = (unit: Unit): OutlineEdge[] =>
  unit.subjects.flatMap((subject) => {
    const group = groupOf(subject);
    return [...edgesInto(subject, unit), ...(group ? edgesOf(group) : [])];
  });

export const outlineOf = async (top: Unit): Promise<Outline> => ({
  nodes: await nodesOf(top.subjects, top),
  edges: edgesOf(top),
});
