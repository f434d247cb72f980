import type { Scope } from '../expression/scope';
import { formatCycle, orderDepthFirst } from '../graph/order';
import type { Diagnostic } from '../problem/diagnostic';
import { DependencyFinder, resultCalls, type Needs } from './dependencies';
import { holdsDocument, type Document, type Instance } from './document';
import { Findings } from './evaluate-at';
import { expandInstance, fullAllowance, type Allowance, type ExpandedInstance } from './expand';
import { errorAt, within } from './origin';

/** What will run, and in what order. */
export interface InstanceGraph {
  /** As the document lists them, with its loops expanded. */
  readonly members: readonly ExpandedInstance[];
  /** The same, each after its dependencies. */
  readonly order: readonly ExpandedInstance[];
  readonly needsOf: (member: ExpandedInstance) => Needs;
  readonly diagnostics: readonly Diagnostic[];
}

export interface PlanOptions {
  readonly allowance?: Allowance;
  /** Which instances hold a document of their own. By default, Group and Assertion. */
  readonly isGroup?: (instance: Instance) => boolean;
  /** An export pays no heed to `dependsOn`. */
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

/** Expands loops, evaluates names, and finds the order. After a fault the plan is still as complete as it can be. */
export async function buildInstanceGraph(
  document: Document,
  scope: Scope,
  options: PlanOptions = {},
): Promise<InstanceGraph> {
  const { allowance = fullAllowance(), isGroup = holdsDocument, ignoreDependsOn = false } = options;
  const findings = new Findings();
  const expansions = new Map<Instance, ExpandedInstance[]>();
  for (const instance of document.instances)
    expansions.set(instance, await expandInstance(instance, scope, allowance, findings));
  const members = [...expansions.values()].flat();

  const finder = new DependencyFinder(members, findings);
  const needs = new Map<ExpandedInstance, Needs>();
  for (const [instance, expansion] of expansions) {
    const written = [instance.condition ?? null, (isGroup(instance) ? null : instance.properties) ?? null];
    const calls = resultCalls(written, scope.functions);
    for (const member of expansion)
      needs.set(member, await finder.needsOf(member, ignoreDependsOn ? [] : instance.dependsOn, calls));
  }
  const needsOf = (member: ExpandedInstance): Needs => needs.get(member) ?? NO_NEEDS;
  const dependenciesOf = (member: ExpandedInstance): ExpandedInstance[] => dependenciesIn(needsOf(member));

  // All that a loop needs from outside goes before its first member, so that the members stay together.
  const roots = [...expansions].flatMap(([instance, expansion]) => {
    const outside = instance.copy ? expansion.flatMap(dependenciesOf).filter((on) => on.instance !== instance) : [];
    return [...outside, ...expansion];
  });
  const { order, cycles } = orderDepthFirst(roots, dependenciesOf);
  findings.add(...cycles.flatMap((cycle) => cycleDiagnostic(cycle, needsOf)));
  return { members, order, needsOf, diagnostics: findings.diagnostics };
}
