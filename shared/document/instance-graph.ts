import type { Scope } from '../expression/scope';
import { formatCycle, orderDepthFirst } from '../graph/order';
import type { Diagnostic } from '../problem/diagnostic';
import { DependencyFinder, resultCalls, type Needs } from './dependencies';
import { holdsDocument, type Document, type Instance } from './document';
import { DiagnosticCollector } from './evaluate-at';
import { expandInstance, newBudget, type ExpandedInstance, type InstanceBudget } from './expand';
import { errorAt, within } from './origin';

/** The instances of a document with their dependencies, and the order to run them in. */
export interface InstanceGraph {
  /** In document order, with loops expanded. */
  readonly instances: readonly ExpandedInstance[];
  /** The same instances in topological order. */
  readonly order: readonly ExpandedInstance[];
  readonly needsOf: (expanded: ExpandedInstance) => Needs;
  readonly diagnostics: readonly Diagnostic[];
}

export interface GraphOptions {
  readonly budget?: InstanceBudget;
  /** Which instances hold a nested document. By default, Group and Assertion. */
  readonly isGroup?: (instance: Instance) => boolean;
  /** An export ignores `dependsOn`. */
  readonly ignoreDependsOn?: boolean;
}

const NO_NEEDS: Needs = { dependencies: [], isBarrier: false };

export const dependenciesIn = ({ dependencies }: Needs): ExpandedInstance[] => [
  ...new Set(dependencies.map(({ on }) => on)),
];

function cycleDiagnostic(cycle: readonly ExpandedInstance[], needsOf: InstanceGraph['needsOf']): Diagnostic[] {
  const [first, second = first] = cycle;
  if (!first) return [];
  const edge = needsOf(first).dependencies.find(({ on }) => on === second);
  const message = `The dependencies form a cycle: ${formatCycle(cycle.map(({ name }) => name))}.`;
  return [
    errorAt(
      edge?.origin ?? within(first.instance.origin, 'name'),
      'cycle',
      message,
      'Remove one of these dependencies.',
    ),
  ];
}

/** Expands loops, evaluates names, and sorts by dependency. After an error the graph is as complete as possible. */
export async function buildInstanceGraph(
  document: Document,
  scope: Scope,
  options: GraphOptions = {},
): Promise<InstanceGraph> {
  const { budget = newBudget(), isGroup = holdsDocument, ignoreDependsOn = false } = options;
  const collector = new DiagnosticCollector();
  const expansions = new Map<Instance, ExpandedInstance[]>();
  for (const instance of document.instances)
    expansions.set(instance, await expandInstance(instance, scope, budget, collector));
  const instances = [...expansions.values()].flat();

  const finder = new DependencyFinder(instances, collector);
  const needs = new Map<ExpandedInstance, Needs>();
  for (const [instance, expansion] of expansions) {
    const written = [instance.condition ?? null, (isGroup(instance) ? null : instance.properties) ?? null];
    const calls = resultCalls(written, scope.functions);
    for (const expanded of expansion)
      needs.set(expanded, await finder.needsOf(expanded, ignoreDependsOn ? [] : instance.dependsOn, calls));
  }
  const needsOf = (expanded: ExpandedInstance): Needs => needs.get(expanded) ?? NO_NEEDS;
  const dependenciesOf = (expanded: ExpandedInstance): ExpandedInstance[] => dependenciesIn(needsOf(expanded));

  // Put a loop's outside dependencies before its first iteration, so that the iterations stay together.
  const roots = [...expansions].flatMap(([instance, expansion]) => {
    const outside = instance.copy ? expansion.flatMap(dependenciesOf).filter((on) => on.instance !== instance) : [];
    return [...outside, ...expansion];
  });
  const { order, cycles } = orderDepthFirst(roots, dependenciesOf);
  collector.add(...cycles.flatMap((cycle) => cycleDiagnostic(cycle, needsOf)));
  return { instances, order, needsOf, diagnostics: collector.diagnostics };
}
