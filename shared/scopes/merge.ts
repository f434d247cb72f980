import type { SuppliedParameters, SuppliedValue } from '../document/parameter-source';
import { formatPath, isMap, valueAt, type Path, type Value } from '../value/value';
import { layersOf } from './layers';
import type { Workspace } from './workspace';

/** Parameter values from one source. `id` names that source in `sources`. */
export interface Layer {
  readonly id: string;
  readonly parameters: SuppliedParameters;
}

/** Where a value, or one member of an object, came from. The first step of the path is the parameter's name. */
export interface ValueSource {
  readonly path: Path;
  readonly layer: string;
}

export interface Resolution {
  readonly parameters: SuppliedParameters;
  readonly sources: readonly ValueSource[];
}

/** Objects merge at every depth. Any other value, including an array or null, replaces the earlier one. */
function mergeDeeply(under: Value | undefined, over: Value): Value {
  if (!isMap(under) || !isMap(over)) return over;
  const merged = new Map(under);
  for (const [key, item] of over) merged.set(key, mergeDeeply(under.get(key), item));
  return merged;
}

/** The paths of the values that a merge replaces whole: everything but non-empty objects. */
export const leafPaths = (value: Value, path: Path = []): Path[] =>
  isMap(value) && value.size > 0 ? [...value].flatMap(([key, item]) => leafPaths(item, [...path, key])) : [path];

export const valueIn = (parameters: SuppliedParameters, [name, ...rest]: Path): Value | undefined =>
  valueAt(parameters.get(String(name))?.value, rest);

/**
 * Later layers win. Objects merge between `layers`, while each of `overrides` replaces whole values. A merged value has
 * the position of the last layer that contributed to it.
 */
export function mergeLayers(layers: readonly Layer[], overrides: readonly Layer[] = []): Resolution {
  const parameters = new Map<string, SuppliedValue>();
  for (const [name, supplied] of layers.flatMap((layer) => [...layer.parameters])) {
    parameters.set(name, { ...supplied, value: mergeDeeply(parameters.get(name)?.value, supplied.value) });
  }
  for (const [name, supplied] of overrides.flatMap((layer) => [...layer.parameters])) parameters.set(name, supplied);

  const all = [...layers, ...overrides];
  const sources = [...parameters]
    .flatMap(([name, { value }]) => leafPaths(value, [name]))
    .map((path) => ({ path, layer: all.findLast((layer) => valueIn(layer.parameters, path) !== undefined)?.id ?? '' }));
  return { parameters, sources };
}

/** The sources as they are printed: `limits.cpu` → `Default`. */
export const sourcesByPath = (sources: readonly ValueSource[]): ReadonlyMap<string, string> =>
  new Map(sources.map(({ path, layer }) => [formatPath(path), layer]));

/** Returns a function that merges a node's layers, from layers that are already in memory. */
export function mergeFor({ scopes, nodes }: Pick<Workspace, 'scopes' | 'nodes'>, layers: readonly Layer[]) {
  const byId = new Map(layers.map((layer) => [layer.id, layer]));
  return (node: string, overrides?: readonly Layer[]): Resolution => {
    const stack = layersOf(scopes, node, nodes.get(node) ?? new Map()).flatMap((id) => byId.get(id) ?? []);
    return mergeLayers(stack, overrides);
  };
}
