// dependency-cruiser's own rules do not cover these. Its folder rule misses a cycle that passes through a subfolder,
// and its file rule looks at one cycle for each import, so a cycle of types can hide a run-time one.

export interface Import {
  readonly from: string;
  readonly to: string;
  readonly isTypeOnly: boolean;
}

export interface Violation {
  readonly rule: string;
  readonly message: string;
}

interface Edge {
  readonly from: string;
  readonly to: string;
  /** The import of a file that this edge stands for. */
  readonly cause: Import;
}

/** One cycle for each edge that leads back during a depth-first search. There is none only if the graph is acyclic. */
function findCycles(edges: readonly Edge[]): Edge[][] {
  const outgoing = new Map<string, Map<string, Edge>>();
  for (const edge of edges)
    outgoing.set(edge.from, (outgoing.get(edge.from) ?? new Map<string, Edge>()).set(edge.to, edge));
  const visited = new Set<string>();
  const cycles: Edge[][] = [];
  const visit = (node: string, path: readonly Edge[]): void => {
    const start = path.findIndex(({ from }) => from === node);
    if (start >= 0) cycles.push(path.slice(start));
    if (visited.has(node)) return;
    visited.add(node);
    for (const edge of outgoing.get(node)?.values() ?? []) visit(edge.to, [...path, edge]);
  };
  for (const node of outgoing.keys()) visit(node, []);
  return cycles;
}

const fileEdge = (cause: Import): Edge => ({ from: cause.from, to: cause.to, cause });

/** Lifts an import to the two siblings where its paths part: `a/b/c.ts → a/d/e/f.ts` becomes `a/b/ → a/d/`. */
function siblingEdge(cause: Import): Edge {
  const [from, to] = [cause.from.split(/(?<=\/)/), cause.to.split(/(?<=\/)/)];
  const depth = from.findIndex((part, index) => part !== to[index]) + 1;
  return { from: from.slice(0, depth).join(''), to: to.slice(0, depth).join(''), cause };
}

const joinsFolders = ({ from, to }: Edge): boolean => from.endsWith('/') && to.endsWith('/');

const isInRenderer = ({ from }: Import): boolean => from.startsWith('renderer/');

function cycleViolations(rule: string, summary: string, edges: readonly Edge[]): Violation[] {
  return findCycles(edges).map((cycle) => ({
    rule,
    message: [
      `${summary}: ${cycle.map(({ from }) => from).join(', ')}`,
      ...cycle.map(({ cause }) => `  ${cause.from} → ${cause.to}`),
    ].join('\n'),
  }));
}

export function checkCycles(imports: readonly Import[]): Violation[] {
  const renderer = imports.filter(isInRenderer);
  const rest = imports.filter((each) => !isInRenderer(each));
  return [
    ...cycleViolations('folder-cycle', 'Sibling folders import each other', rest.map(siblingEdge).filter(joinsFolders)),
    ...cycleViolations(
      'run-time-cycle',
      'Files import each other at run time',
      rest.filter(({ isTypeOnly }) => !isTypeOnly).map(fileEdge),
    ),
    // The renderer is stricter: files count as siblings too, so this also finds every cycle of files or of types.
    ...cycleViolations('renderer-cycle', 'Sibling files or folders import each other', renderer.map(siblingEdge)),
  ];
}
