import { failure } from '../problem/failure';
import { DEFAULT_LAYER, NODE_SCOPE, requireName } from './names';
import { requireScopeType, type Tags, type Workspace } from './workspace';

/** A layer's folder, relative to the document's: `Default`, `Environment/Production` or `Node/web01`. */
export type LayerId = string;

/** A layer's file has one of these names. A new one gets the first. */
export const LAYER_FILES = ['parameters.yaml', 'parameters.yml', 'parameters.json'] as const;
export const SCHEMA_FILES = ['parameter-schema.yaml', 'parameter-schema.yml', 'parameter-schema.json'] as const;

export const layerId = (type: string, value: string): LayerId => `${type}/${value}`;

export function layerParts(id: LayerId): { readonly type: string; readonly value?: string } {
  const [type = '', ...rest] = id.split('/');
  return { type, value: rest.length > 0 ? rest.join('/') : undefined };
}

/** Throws unless the id is a layer of this workspace. That also rules out path traversal. */
export function requireLayer(workspace: Pick<Workspace, 'scopes'>, id: LayerId): void {
  if (id === DEFAULT_LAYER) return;
  const { type, value } = layerParts(id);
  if (value === undefined) throw failure('input', `'${id}' is not a layer.`, { hint: 'Write Default, or TYPE/VALUE.' });
  if (type !== NODE_SCOPE) requireScopeType(workspace, type);
  requireName(type === NODE_SCOPE ? 'node' : 'scope value', value);
}

/** The layers that apply to a node, from lowest to highest precedence. */
export function layersOf(scopes: readonly string[], node: string, tags: Tags): LayerId[] {
  const tagged = scopes.flatMap((type) => {
    const value = tags.get(type);
    return value === undefined ? [] : [layerId(type, value)];
  });
  return [DEFAULT_LAYER, ...tagged, layerId(NODE_SCOPE, node)];
}

/** Broad to narrow, and by name within a scope type. */
export function inLayerOrder(scopes: readonly string[], ids: Iterable<LayerId>): LayerId[] {
  const types = [DEFAULT_LAYER, ...scopes, NODE_SCOPE];
  const rank = (id: LayerId): number => types.indexOf(layerParts(id).type);
  const byName = new Intl.Collator('en', { numeric: true });
  return [...new Set(ids)].sort((a, b) => rank(a) - rank(b) || byName.compare(a, b));
}
