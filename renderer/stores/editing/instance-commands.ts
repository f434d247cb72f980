import type { OutlineNode } from '#shared/language/analysis/outline';
import type { Path } from '#shared/value/value';
import { create } from 'zustand';
import { confirm } from '../../ui/components/Confirm';
import { countOf } from '../../ui/components/format';
import { allNodes, labelOf, pathToNode } from '../../ui/outline/outline-nodes';
import { analyses, NO_OUTLINE } from '../analysis/analysis-store';
import { selections } from '../documents/selection-store';
import { editOrWarn } from './edit-queue';

/** Where a new instance goes. */
export interface Destination {
  readonly documentId: string;
  /** The path of the document or group to add it to. */
  readonly at: Path;
  /** The path of an instance that it will depend on. */
  readonly on?: Path;
}

/** The type picker is open while there is a destination. */
export const useTypePicker = create<{ readonly destination?: Destination }>(() => ({}));

export const pickType = (destination: Destination): void => useTypePicker.setState({ destination });

const selectedNodePath = (id: string): OutlineNode[] =>
  pathToNode(analyses.get(id)?.outline.nodes ?? [], selections.get(id)?.nodeId);

export const hasSelection = (id: string): boolean => selectedNodePath(id).length > 0;

export async function duplicateSelected(id: string): Promise<void> {
  const node = selectedNodePath(id).at(-1);
  if (node) await editOrWarn(id, { kind: 'duplicate', at: node.path });
}

export async function moveSelected(id: string, by: 1 | -1): Promise<void> {
  const node = selectedNodePath(id).at(-1);
  if (node) await editOrWarn(id, { kind: 'move', at: node.path, by });
}

const MAX_NAMED = 5;

function listOf(nodes: readonly OutlineNode[]): string {
  const named = nodes.slice(0, MAX_NAMED).map((node) => `'${labelOf(node)}'`);
  const rest = nodes.length > MAX_NAMED ? [countOf(nodes.length - MAX_NAMED, 'other')] : [];
  return new Intl.ListFormat('en').format([...named, ...rest]);
}

function consequencesOfDeleting(id: string, node: OutlineNode): string[] {
  const { nodes, edges } = analyses.get(id)?.outline ?? NO_OUTLINE;
  const dependents = (implied: boolean): OutlineNode[] => {
    const ids = new Set(edges.filter((edge) => edge.from === node.id && edge.implied === implied).map(({ to }) => to));
    return allNodes(nodes).filter((other) => ids.has(other.id));
  };
  const sentences = [
    [node.children, `${listOf(node.children)} inside it will go too.`],
    [dependents(false), `It will be taken out of the dependencies of ${listOf(dependents(false))}.`],
    [dependents(true), `An expression in ${listOf(dependents(true))} reads its result, and will need changing.`],
  ] as const;
  return sentences.flatMap(([affected, sentence]) => (affected.length > 0 ? sentence : []));
}

/** Asks first only if other instances are affected, since one undo brings it back. */
export async function deleteSelected(id: string): Promise<void> {
  const nodePath = selectedNodePath(id);
  const node = nodePath.at(-1);
  if (!node) return;
  const message = consequencesOfDeleting(id, node).join(' ');
  const title = `Delete '${labelOf(node)}' from the document?`;
  if (message !== '' && !(await confirm({ title, message, choices: ['Delete'], destructive: true }))) return;
  if (await editOrWarn(id, { kind: 'remove', at: node.path })) selections.set(id, { nodeId: nodePath.at(-2)?.id });
}
