import { applyEffects, retryIfStale } from '#platform/files/apply-effects';
import { FileView } from '#platform/files/file-view';
import { contentOf, planWrite } from '#platform/files/plan-effects';
import type { Host } from '#resources/kit/built-in';
import { editLayerText, type ValueEdit } from '#shared/scopes/edit-layer';
import {
  editWorkspaceText,
  NEW_WORKSPACE_TEXT,
  requireWorkspace,
  type WorkspaceEdit,
} from '#shared/scopes/edit-workspace';
import { requireLayer } from '#shared/scopes/layers';
import type { Workspace } from '#shared/scopes/workspace';
import { decodeText, encodeText } from '#shared/text/encoding';
import type { Source } from '#shared/text/source';
import { readTextFile } from '../../engine/input/read-text-file';
import { exists } from '../files/exists';
import type { ScopedFolder } from './scoped-folder';
import { TokenRevoker } from './token-revoker';
import { noWorkspace } from './workspace-file';

/** Reads, changes and writes a file. If another writer gets in between, it starts again, so no edit is lost. */
export function changeText(path: string, host: Host, change: (source: Source) => string): Promise<void> {
  return retryIfStale(async () => {
    const files = new FileView(host.signal);
    const node = await files.stat(path);
    const source =
      node?.kind === 'file'
        ? { file: path, ...decodeText(await files.read(node)) }
        : { file: path, text: '', encoding: 'utf-8' as const };
    const text = change(source);
    if (text === source.text) return;
    await applyEffects(
      await planWrite(files, path, contentOf(encodeText({ text, encoding: source.encoding })), 'edit'),
      host,
    );
  });
}

/**
 * Applies all the edits or none, and returns the new workspace. A missing file is created. The tokens of removed and
 * added nodes are revoked, so that a new node cannot inherit those of an old one with its name.
 */
export async function editWorkspace(path: string, edits: readonly WorkspaceEdit[], host: Host): Promise<Workspace> {
  let text = '';
  await changeText(path, host, (source) => {
    text = source.text || NEW_WORKSPACE_TEXT;
    for (const edit of edits) text = editWorkspaceText({ file: path, text }, edit);
    return text;
  });
  // A new node can have tokens only if an earlier one of its name was removed by hand.
  const nodes = edits.flatMap((edit) => (edit.kind === 'removeNode' || edit.kind === 'addNode' ? edit.node : []));
  const revoker = new TokenRevoker(path, host);
  await revoker.tokens.forget(nodes);
  await revoker.revokeDeparted();
  return requireWorkspace({ file: path, text });
}

/** Writes nothing unless every edit can be applied. The files are changed in the order of the edits. */
export async function editLayers(folder: ScopedFolder, edits: readonly ValueEdit[], host: Host): Promise<void> {
  if (!folder.workspace) throw noWorkspace(folder.path);
  const changes = new Map<string, (source: Source) => string>();
  for (const id of new Set(edits.map(({ layer }) => layer))) {
    requireLayer(folder.workspace, id);
    const own = edits.filter(({ layer }) => layer === id);
    const change = (source: Source): string =>
      own.reduce((text, edit) => editLayerText({ ...source, text }, edit), source.text);
    const path = await folder.layerPath(id);
    const current = (await exists(path)) ? await readTextFile(path, host) : { file: path, text: '' };
    if (change(current) !== current.text) changes.set(path, change);
  }
  for (const [path, change] of changes) await changeText(path, host, change);
}
