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

/** A boolean parameter. Its default is absent where it has none, or an expression for one. */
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
  /** All the layers of the node, the winner last. */
  readonly stack: readonly LayerId[];
  readonly isOn?: boolean;
  /** Absent where the document's default counts. */
  readonly layer?: LayerId;
}

/** Each layer that some node has, or that has a file. */
export const knownLayers = ({ workspace: { scopes, nodes }, layers }: NodeInventory): LayerId[] =>
  inLayerOrder(scopes, [
    DEFAULT_LAYER,
    ...layers.map(({ id }) => id),
    ...[...nodes].flatMap(([node, tags]) => layersOf(scopes, node, tags)),
  ]);

/** The layers that set the flag, and what to. */
export const settingsOf = ({ layers }: NodeInventory, { name }: Flag): Map<LayerId, boolean> =>
  new Map(
    layers.flatMap(({ id, parameters }) => (parameters.has(name) ? [[id, parameters.get(name)?.value === true]] : [])),
  );

export function rolloutOf(estate: NodeInventory, flag: Flag): FlagOnNode[] {
  const { scopes, nodes } = estate.workspace;
  const settings = settingsOf(estate, flag);
  return Array.from(nodes, ([node, tags]) => {
    const stack = layersOf(scopes, node, tags);
    const layer = stack.findLast((id) => settings.has(id));
    return { node, stack, layer, isOn: layer === undefined ? flag.byDefault : settings.get(layer) };
  });
}

/** Narrower layers keep their settings, so that a promotion can be taken back one step at a time. */
export const promotion = ({ name }: Flag, layer: LayerId): ValueEdit[] => [{ layer, path: [name], value: true }];

/** Takes the setting out of the layer where that is enough, and otherwise overrules the broader ones with `false`. */
export function rollback(estate: NodeInventory, flag: Flag, layer: LayerId): ValueEdit[] {
  const removal = { layer, path: [flag.name] };
  const after = rolloutOf({ ...estate, layers: withEdits(estate.layers, [removal]) }, flag);
  const staysOn = after.some(
    ({ stack, isOn, layer: winner = '' }) => isOn !== false && stack.indexOf(winner) < stack.indexOf(layer),
  );
  return [staysOn ? { ...removal, value: false } : removal];
}

export function rollbackEverywhere(estate: NodeInventory, flag: Flag): ValueEdit[] {
  const path = [flag.name];
  const removals = [...settingsOf(estate, flag)].filter(([, isOn]) => isOn).map(([layer]) => ({ layer, path }));
  if (flag.byDefault === false) return removals;
  return [{ layer: DEFAULT_LAYER, path, value: false }, ...removals.filter(({ layer }) => layer !== DEFAULT_LAYER)];
}
