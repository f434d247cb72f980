import type { ExpandedInstance } from '#shared/document/expand';
import { dependenciesIn, type InstanceGraph } from '#shared/document/instance-graph';
import { resourceId } from '#shared/expression/resource-id';
import { orderDepthFirst } from '#shared/graph/order';
import { failure } from '#shared/problem/failure';
import { didYouMean } from '#shared/problem/suggest';
import { instanceKey } from '#shared/run/events';

export type KeyOf = (expanded: ExpandedInstance) => string;

/** Gives each instance a unique key. Computed names may repeat, so duplicates are numbered. */
export function keysFor({ instances }: InstanceGraph, parent: string | undefined): KeyOf {
  const keys = new Map<ExpandedInstance, string>();
  const uses = new Map<string, number>();
  for (const expanded of instances) {
    const id = resourceId(expanded.instance.type, expanded.name);
    const use = (uses.get(id) ?? 0) + 1;
    uses.set(id, use);
    keys.set(expanded, instanceKey(use > 1 ? `${id}#${use}` : id, parent));
  }
  return (expanded) => keys.get(expanded) ?? '';
}

/** The named instances and all that they depend on, in running order. The key of a group's child selects the group. */
export function select(graph: InstanceGraph, only: readonly string[], keyOf: KeyOf): readonly ExpandedInstance[] {
  const byWord = new Map<string, ExpandedInstance[]>();
  for (const expanded of graph.instances) {
    for (const word of [expanded.name, keyOf(expanded)]) byWord.set(word, [...(byWord.get(word) ?? []), expanded]);
  }
  const chosen = only.flatMap((word) => {
    const found = byWord.get(word) ?? byWord.get(word.replace(/^([^>]*:[^>]*)>.*/, '$1'));
    if (found) return found;
    const hint = didYouMean(
      word,
      graph.instances.map(({ name }) => name),
    );
    throw failure('invalid', `The document has no top-level instance named '${word}'.`, {
      code: 'unknown-instance',
      hint,
    });
  });
  const needed = new Set(orderDepthFirst(chosen, (expanded) => dependenciesIn(graph.needsOf(expanded))).order);
  return graph.order.filter((expanded) => needed.has(expanded));
}
