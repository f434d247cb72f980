import { homedir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { dialog, type OpenDialogOptions } from 'electron';
import type { Handlers } from '#shared/ipc/contract';
import type { documentCalls, OpenResult, SaveRequest, SaveResult } from '#shared/ipc/documents';
import { failure } from '#shared/problem/failure';
import { WORKSPACE_FILE } from '#shared/scopes/workspace';
import { listDocuments } from '../../workspace/files/document-folder';
import { listExamples } from '../../workspace/files/examples';
import type { Services } from '../services';
import { tokenRevokerFor } from './workspace';

const FILTERS = [
  { name: 'Configurations', extensions: ['yaml', 'yml', 'json', 'winget'] },
  { name: 'All files', extensions: ['*'] },
];

/** A node that was taken out of the workspace file in the editor loses its tokens. */
async function afterSave(result: SaveResult): Promise<SaveResult> {
  if (result.status === 'saved' && result.document.name === WORKSPACE_FILE) {
    await tokenRevokerFor(result.document.path).revokeDeparted();
  }
  return result;
}

export function documentHandlers({ window, documents, preferences }: Services): Handlers<typeof documentCalls> {
  async function findLastFolder(): Promise<string> {
    const [latest] = preferences.current.recents;
    if (!latest || (await documents.isExample(latest.path))) return homedir();
    return latest.kind === 'folder' ? latest.path : dirname(latest.path);
  }

  async function choose(options: OpenDialogOptions): Promise<OpenResult[]> {
    const { filePaths } = await dialog.showOpenDialog(window, { defaultPath: await findLastFolder(), ...options });
    return documents.openAll(filePaths);
  }

  async function chooseTarget({ path, name }: SaveRequest): Promise<string | undefined> {
    const hasOwnPlace = path !== undefined && !(await documents.isExample(path));
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      defaultPath: hasOwnPlace ? path : join(await findLastFolder(), basename(name)),
      filters: FILTERS,
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    return canceled ? undefined : filePath;
  }

  return {
    chooseFiles: () => choose({ filters: FILTERS, properties: ['openFile', 'multiSelections'] }),
    chooseFolder: () => choose({ properties: ['openDirectory'] }),
    openRecent({ path }) {
      if (preferences.current.recents.some((recent) => recent.path === path)) return documents.openAll([path]);
      throw failure('argument', `${path} is not among the recent files.`, { code: 'not-opened' });
    },
    listExamples: () => listExamples(documents.examplesFolder),
    listFolder: ({ path }) => listDocuments(path),
    readDocument: ({ path }) => documents.read(path),
    saveDocument: async (draft) => afterSave(await documents.save(draft, () => chooseTarget(draft))),
    saveDocumentAs: async (draft) => afterSave(await documents.saveAs(draft, await chooseTarget(draft))),
  };
}
