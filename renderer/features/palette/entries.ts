import { COMMAND_IDS, COMMANDS } from '#shared/commands';
import { analyses } from '../../stores/analysis/analysis-store';
import { activateDocument, documentAt, useDocuments } from '../../stores/documents/document-store';
import { openPath, openRecent } from '../../stores/documents/opening';
import { selections } from '../../stores/documents/selection-store';
import { useWorkspace } from '../../stores/documents/workspace-store';
import { isEnabled, runCommand, shortcutOf } from '../../stores/window/commands';
import { showScreen } from '../../stores/window/navigation-store';
import { shortPath, useSession } from '../../stores/window/session-store';
import { baseName } from '../../ui/components/format';
import { allNodes, labelOf } from '../../ui/outline/outline-nodes';

export interface PaletteEntry {
  readonly title: string;
  /** What kind of thing it is, or where. It is searched too. */
  readonly detail: string;
  readonly shortcut?: string;
  readonly run: () => unknown;
}

const commands = (): PaletteEntry[] =>
  COMMAND_IDS.filter((id) => id !== 'showPalette' && isEnabled(id)).map((id) => ({
    title: COMMANDS[id].title,
    detail: COMMANDS[id].menu?.[0] ?? '',
    shortcut: shortcutOf(id),
    run: () => runCommand(id),
  }));

function instances(): PaletteEntry[] {
  const { activeId } = useDocuments.getState();
  if (activeId === undefined) return [];
  return allNodes(analyses.get(activeId)?.outline.nodes ?? []).map((node) => ({
    title: labelOf(node),
    detail: node.type,
    run() {
      showScreen('configurations');
      selections.set(activeId, { nodeId: node.id });
    },
  }));
}

const openDocuments = (): PaletteEntry[] =>
  useDocuments.getState().documents.map(({ id, name }) => ({
    title: name,
    detail: 'Open',
    run() {
      showScreen('configurations');
      activateDocument(id);
    },
  }));

const workspaceFiles = (): PaletteEntry[] =>
  (useWorkspace.getState().folder?.documents ?? [])
    .filter(({ path }) => !documentAt(path))
    .map(({ path, relativePath }) => ({ title: relativePath, detail: 'Workspace', run: () => openPath(path) }));

const recents = (): PaletteEntry[] =>
  useSession
    .getState()
    .preferences.recents.filter(({ path }) => !documentAt(path))
    .map(({ path }) => ({ title: baseName(path), detail: `Recent · ${shortPath(path)}`, run: () => openRecent(path) }));

const SOURCES = [commands, instances, openDocuments, workspaceFiles, recents];

/** All that the palette can offer at this moment. */
export const paletteEntries = (): PaletteEntry[] => SOURCES.flatMap((source) => source());
