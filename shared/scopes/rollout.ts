import type { Declarations } from './declarations';
import { withEdits, type ValueEdit } from './edit-layer';
import { inLayerOrder, layersOf, type LayerId } from './layers';
import type { Layer } from './merge';
import { DEFAULT_LAYER } from './names';
import type { Workspace } from './workspace';

/** A workspace's nodes, and the layers that give them values. */
export interface NodeInventory {
  readonly workspace: Pick<Workspace, 'scopes' | 'nodes'>;
  readonly layers: readonly Layer[];
}

/** A boolean parameter. `byDefault` is absent if it has no default, or the default is an expression. */
export interface Flag {
  readonly name: string;
  readonly byDefault?: boolean;
}

export const flagsIn = (declared: Declarations): Flag[] =>
  [...declared]
    .filter(([, { type }]) => type === 'bool')
    .map(([name, { defaultValue }]) => ({
      name,
      byDefault: typeof defaultValue === 'boolean' ? defaultValue : undefined,
    }));

export interface FlagOnNode {
  readonly node: string;
  /** The node's layers, from lowest to highest precedence. */
  readonly stack: readonly LayerId[];
  readonly isOn?: boolean;
  /** The layer that decides the value. Absent if the document's default applies. */
  readonly layer?: LayerId;
}

/** Each layer that some node has, or that has a file. */
export const knownLayers = ({ workspace: { scopes, nodes }, layers }: NodeInventory): LayerId[] =>
  inLayerOrder(scopes, [
    DEFAULT_LAYER,
    ...layers.map(({ id }) => id),
    ...[...nodes].flatMap(([node, tags]) => layersOf(scopes, node, tags)),
  ]);

/** The flag's value in each layer that sets it. */
export const flagValuesOf = ({ layers }: NodeInventory, { name }: Flag): Map<LayerId, boolean> =>
  new Map(
    layers.flatMap(({ id, parameters }) => (parameters.has(name) ? [[id, parameters.get(name)?.value === true]] : [])),
  );

export function rolloutOf(inventory: NodeInventory, flag: Flag): FlagOnNode[] {
  const { scopes, nodes } = inventory.workspace;
  const values = flagValuesOf(inventory, flag);
  return Array.from(nodes, ([node, tags]) => {
    const stack = layersOf(scopes, node, tags);
    const layer = stack.findLast((id) => values.has(id));
    return { node, stack, layer, isOn: layer === undefined ? flag.byDefault : values.get(layer) };
  });
}

/** Turns the flag on in a layer. Narrower layers keep their values, so promotions can be undone one at a time. */
export const promotion = ({ name }: Flag, layer: LayerId): ValueEdit[] => [{ layer, path: [name], value: true }];

/** Removes the flag from the layer if that turns it off. Otherwise sets `false`, to override the broader layers. */
export function rollback(inventory: NodeInventory, flag: Flag, layer: LayerId): ValueEdit[] {
  const removal = { layer, path: [flag.name] };
  const after = rolloutOf({ ...inventory, layers: withEdits(inventory.layers, [removal]) }, flag);
  const staysOn = after.some(
    ({ stack, isOn, layer: winner = '' }) => isOn !== false && stack.indexOf(winner) < stack.indexOf(layer),
  );
  return [staysOn ? { ...removal, value: false } : removal];
}

export function rollbackEverywhere(inventory: NodeInventory, flag: Flag): ValueEdit[] {
  const path = [flag.name];
  const removals = [...flagValuesOf(inventory, flag)].filter(([, isOn]) => isOn).map(([layer]) => ({ layer, path }));
  if (flag.byDefault === false) return removals;
  return [{ layer: DEFAULT_LAYER, path, value: false }, ...removals.filter(({ layer }) => layer !== DEFAULT_LAYER)];
}
