import { linesOf } from '#platform/output';
import { isInScope, type ScopeFilter } from '#shared/fleet/grid';
import { failure } from '#shared/problem/failure';
import { requireScopeType, type Tags, type Workspace } from '#shared/scopes/workspace';
import { parseText } from '#shared/text/parse';
import { tryParseJson } from '#shared/value/json';
import { isList, isMap, valueAt, type Value } from '#shared/value/value';
import type { Context } from '../../engine/context';
import { queryAnsible } from './ansible';

export interface FleetNode {
  readonly name: string;
  /** The scope values from the workspace file, overridden by those from the inventory. */
  readonly scopes: Tags;
}

export interface NodeSelection {
  /** Whatever Ansible takes: a file, a folder, a script, or names with commas. */
  readonly inventory: string;
  /** One of Ansible's host patterns. */
  readonly limit?: string;
  readonly scopes?: ScopeFilter;
  /** How many nodes make a batch. By default all. */
  readonly serial?: number;
}

/** An INI inventory cannot easily hold a mapping, so `Type=Value,Type=Value` is accepted too. */
function mappingIn(text: string): Value | undefined {
  const pairs = text.split(',').map((pair) => /^([^={]+)=(.+)$/.exec(pair));
  if (!pairs.every((pair) => pair !== null)) return parseText({ file: 'dsc_scopes', text }).value;
  return new Map(pairs.map(([, type = '', value = '']) => [type.trim(), value.trim()]));
}

/** Ansible wraps text from a dynamic inventory in `__ansible_unsafe`, to keep it from being templated. */
const unwrapped = (value: Value | undefined): Value | undefined => valueAt(value, ['__ansible_unsafe']) ?? value;

function scopesIn(variable: Value | undefined, node: string): Tags {
  const given = unwrapped(variable) ?? '';
  const mapping = given === '' ? new Map<string, Value>() : typeof given === 'string' ? mappingIn(given) : given;
  const error = failure('input', `The variable dsc_scopes of '${node}' must give one value for each scope type.`, {
    hint: "Write a mapping, such as '{Canary: early-access}', or the text 'Canary=early-access'. Quote yes and no.",
  });
  if (!isMap(mapping)) throw error;
  const textOf = (value: Value | undefined): string => {
    if (typeof value === 'string' || typeof value === 'bigint') return String(value);
    throw error;
  };
  return new Map(Array.from(mapping, ([type, value]) => [type, textOf(unwrapped(value))]));
}

/** @param variable The host's `dsc_scopes`. */
export const nodeOf = (name: string, variable: Value | undefined, workspace: Workspace | undefined): FleetNode => ({
  name,
  scopes: new Map([...(workspace?.nodes.get(name) ?? []), ...scopesIn(variable, name)]),
});

function hostsOf(listing: Value | undefined): string[] {
  const groups = isMap(listing) ? [...listing.values()] : [];
  const hosts = groups.map((group) => valueAt(group, ['hosts'])).flatMap((list) => (isList(list) ? list : []));
  return [...new Set(hosts.map(unwrapped).filter((host) => typeof host === 'string'))];
}

/** Only Ansible can tell what a pattern means, and in which order the inventory has its hosts. */
async function listMatchingHosts({ inventory, limit }: NodeSelection, context: Context): Promise<string[]> {
  const args = [
    'all',
    '--list-hosts',
    `--inventory=${inventory}`,
    ...(limit === undefined ? [] : [`--limit=${limit}`]),
  ];
  const lines = linesOf(await queryAnsible('ansible', args, context));
  return lines.filter((line) => line.startsWith('    ')).map((line) => line.trim());
}

/** Throws if the selection matches no node. */
export async function selectNodes(
  selection: NodeSelection,
  workspace: Workspace | undefined,
  context: Context,
): Promise<FleetNode[]> {
  const { inventory, limit, serial, scopes = new Map<string, string>() } = selection;
  if (limit?.trim() === '')
    throw failure('argument', 'The limit is empty.', { hint: 'Leave it out to take all nodes.' });
  if (workspace) for (const type of scopes.keys()) requireScopeType(workspace, type);
  const [listing, matching] = await Promise.all([
    queryAnsible('ansible-inventory', ['--list', `--inventory=${inventory}`], context).then(tryParseJson),
    limit === undefined && serial === undefined ? undefined : listMatchingHosts(selection, context),
  ]);
  const nodes = (matching ?? hostsOf(listing)).map((name) =>
    nodeOf(name, valueAt(listing, ['_meta', 'hostvars', name, 'dsc_scopes']), workspace),
  );
  const chosen = nodes.filter((node) => isInScope(node.scopes, scopes));
  if (chosen.length > 0) return chosen;
  const wanted = Array.from(scopes, ([type, value]) => `${type}=${value}`).join(' and ');
  const message = nodes.length > 0 ? `No node has the scope ${wanted}.` : `The inventory ${inventory} has no hosts.`;
  throw failure('argument', message, { code: 'no-nodes' });
}
