import type { Outline, OutlineNode } from '#shared/language/analysis/outline';
import type { InstanceState } from '#shared/run/events';
import { instancesInOrder, type InstanceView, type RunView } from '#shared/run/run-view';
import { formatPath } from '#shared/value/value';
import { byUrgency } from '../../ui/components/states';
import { allNodes } from '../../ui/outline/outline-nodes';

/** Which instances of a run came from which nodes of an outline. */
export interface RunLinks {
  /** A loop has several. */
  readonly instancesByNode: ReadonlyMap<string, readonly InstanceView[]>;
  /** By instance key. An instance of an included file leads to the node that includes it. */
  readonly nodeByInstance: ReadonlyMap<string, string>;
  readonly stale: boolean;
}

const identity = (parentId: string | undefined, type: string, name: string): string =>
  [parentId, type, name].join('\n');

function idsByIdentity(nodes: readonly OutlineNode[], parentId?: string): [string, string][] {
  return nodes.flatMap((node): [string, string][] => [
    [identity(parentId, node.type, node.loop?.firstName ?? node.name), node.id],
    ...idsByIdentity(node.children, node.id),
  ]);
}

/** After an edit a path may lead to another instance, so a stale run is matched by type and name instead. */
export function linkRun(view: RunView, { nodes }: Outline, stale: boolean): RunLinks {
  const idsByName = new Map(stale ? idsByIdentity(nodes) : []);
  const idsByPath = new Map(stale ? [] : allNodes(nodes).map(({ id }) => [id, id]));
  const instancesByNode = new Map<string, InstanceView[]>();
  const nodeByInstance = new Map<string, string>();
  for (const instance of instancesInOrder(view)) {
    const parentId = nodeByInstance.get(instance.parent ?? '');
    const path = formatPath(instance.path);
    const named = idsByName.get(identity(parentId, instance.type, instance.name));
    const ownId = instance.file === view.file ? (idsByPath.get(path) ?? named) : undefined;
    const nearestId = ownId ?? parentId;
    if (nearestId !== undefined) nodeByInstance.set(instance.key, nearestId);
    if (ownId === undefined) continue;
    // The node is named after a loop's first member. Later members have the same path, so match them by that.
    idsByPath.set(path, ownId);
    if (!instancesByNode.has(ownId)) instancesByNode.set(ownId, []);
    instancesByNode.get(ownId)?.push(instance);
  }
  return { instancesByNode, nodeByInstance, stale };
}

/** A loop shows the most urgent state among its members. */
export function stateOfNode(node: OutlineNode, { instancesByNode }: RunLinks): InstanceState {
  const states = new Set(instancesByNode.get(node.id)?.map(({ state }) => state));
  return [...states].sort(byUrgency)[0] ?? (node.condition === 'off' ? 'skipped' : 'notChecked');
}
