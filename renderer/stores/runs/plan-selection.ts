import { instancesInOrder, isLeaf, type InstanceView, type RunView } from '#shared/run/run-view';

// A selection is kept as the keys of the top-level instances that are left out of a plan.

export type LeftOut = ReadonlySet<string>;

const dependenciesOf = (view: RunView, key: string): readonly string[] => view.instances.get(key)?.dependsOn ?? [];

/** These instances and all that they depend on. */
function withDependencies(view: RunView, keys: readonly string[]): Set<string> {
  const needed = new Set(keys);
  for (const key of needed) for (const dependency of dependenciesOf(view, key)) needed.add(dependency);
  return needed;
}

/** Leaves out what depends on the instance as well. */
export function leaveOut(view: RunView, leftOut: LeftOut, key: string): LeftOut {
  const more = new Set(leftOut).add(key);
  for (const root of view.roots) if (dependenciesOf(view, root).some((it) => more.has(it))) more.add(root);
  return more;
}

/** Takes in what the instance depends on as well. */
export function takeIn(view: RunView, leftOut: LeftOut, key: string): LeftOut {
  const needed = withDependencies(view, [key]);
  return new Set([...leftOut].filter((it) => !needed.has(it)));
}

/** A newer plan may have brought in something that needs what was left out, which the engine would then run too. */
export const chosenIn = (view: RunView, leftOut: LeftOut): Set<string> =>
  withDependencies(
    view,
    view.roots.filter((key) => !leftOut.has(key)),
  );

/** What an apply set out to do, and did not. */
export function unfinishedIn(view: RunView): string[] {
  const isDone = (key: string): boolean =>
    ['matches', 'changed', 'skipped'].includes(view.instances.get(key)?.state ?? '');
  return view.roots.filter((key) => !isDone(key));
}

export const leavesOf = (view: RunView, chosen: ReadonlySet<string>): InstanceView[] =>
  instancesInOrder(
    view,
    view.roots.filter((key) => chosen.has(key)),
  ).filter(isLeaf);
