import { instancesInOrder, isLeaf, type InstanceView, type RunView } from '#shared/run/run-view';

// The selection in a review is stored as the keys of the top-level instances that are excluded from the apply.

export type ExcludedKeys = ReadonlySet<string>;

const dependenciesOf = (view: RunView, key: string): readonly string[] => view.instances.get(key)?.dependsOn ?? [];

/** These instances and all that they depend on. */
function withDependencies(view: RunView, keys: readonly string[]): Set<string> {
  const needed = new Set(keys);
  for (const key of needed) for (const dependency of dependenciesOf(view, key)) needed.add(dependency);
  return needed;
}

/** Excludes an instance and everything that depends on it. */
export function exclude(view: RunView, excluded: ExcludedKeys, key: string): ExcludedKeys {
  const more = new Set(excluded).add(key);
  for (const root of view.roots) if (dependenciesOf(view, root).some((it) => more.has(it))) more.add(root);
  return more;
}

/** Includes an instance and everything that it depends on. */
export function include(view: RunView, excluded: ExcludedKeys, key: string): ExcludedKeys {
  const needed = withDependencies(view, [key]);
  return new Set([...excluded].filter((it) => !needed.has(it)));
}

/** The instances that will run. This includes an excluded one that a newer plan has made a dependency. */
export const chosenIn = (view: RunView, excluded: ExcludedKeys): Set<string> =>
  withDependencies(
    view,
    view.roots.filter((key) => !excluded.has(key)),
  );

/** The top-level instances that an apply did not complete. */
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
