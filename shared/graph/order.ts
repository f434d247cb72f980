export interface Ordering<Node> {
  /** Every node after its dependencies, as far as cycles allow. */
  readonly order: readonly Node[];
  /** Each node of a cycle depends on the next one, and the last on the first. */
  readonly cycles: readonly (readonly Node[])[];
}

/** More than anyone fixes at once. Listing all cycles would take quadratic time in a dense graph. */
const MAX_CYCLES = 20;

/** Sorts topologically, depth first. It uses an explicit stack, so a long chain cannot overflow the call stack. */
export function orderDepthFirst<Node>(
  roots: Iterable<Node>,
  dependenciesOf: (node: Node) => Iterable<Node>,
): Ordering<Node> {
  const placed = new Set<Node>();
  const cycles: Node[][] = [];
  const stack: { node: Node; rest: Iterator<Node> }[] = [];
  const depthOf = new Map<Node, number>();

  const enter = (node: Node): void => {
    const depth = depthOf.get(node);
    if (depth !== undefined) {
      if (cycles.length < MAX_CYCLES) cycles.push(stack.slice(depth).map((step) => step.node));
    } else if (!placed.has(node)) {
      depthOf.set(node, stack.length);
      stack.push({ node, rest: dependenciesOf(node)[Symbol.iterator]() });
    }
  };

  for (const root of roots) {
    enter(root);
    for (let step = stack.at(-1); step; step = stack.at(-1)) {
      const next = step.rest.next();
      if (next.done) {
        stack.pop();
        depthOf.delete(step.node);
        placed.add(step.node);
      } else {
        enter(next.value);
      }
    }
  }
  return { order: [...placed], cycles };
}

/** `'a' → 'b' → 'a'` */
export const formatCycle = (names: readonly string[]): string =>
  [...names, ...names.slice(0, 1)].map((name) => `'${name}'`).join(' → ');
