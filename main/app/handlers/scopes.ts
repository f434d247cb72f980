import { cp } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, dirname, join, sep } from 'node:path';
import { dialog } from 'electron';
import { fileFailure } from '#platform/file-failure';
import type { Host } from '#resources/kit/built-in';
import { parameterFileOf } from '#shared/document/parameter-source';
import { isSecureType } from '#shared/expression/parameter-type';
import type { CallContext, Handlers } from '#shared/ipc/contract';
import type { scopeFileCalls } from '#shared/ipc/scopes';
import { failure } from '#shared/problem/failure';
import { requireLayer, SCHEMA_FILES } from '#shared/scopes/layers';
import { WORKSPACE_FILE } from '#shared/scopes/workspace';
import { formatYaml } from '#shared/text/format-yaml';
import { formatJson } from '#shared/value/json';
import { pathFrom } from '../../workspace/files/containment';
import { writeDocumentFile } from '../../workspace/files/document-file';
import { exists } from '../../workspace/files/exists';
import { editLayers, editWorkspace } from '../../workspace/scopes/edit-scopes';
import { ScopedFolder } from '../../workspace/scopes/scoped-folder';
import { findWorkspaceFile, noWorkspace } from '../../workspace/scopes/workspace-file';
import type { Services } from '../services';

const FILTERS = [{ name: 'Parameter files', extensions: ['yaml', 'yml', 'json'] }];

const hostOf = ({ signal }: CallContext<never>): Host => ({
  env: process.env,
  cwd: homedir(),
  signal,
  log: () => undefined,
});

/** @param file The path in a diagnostic, or the id of a layer. */
async function resolveScopeFile(folder: string, file: string): Promise<string> {
  if (file === (await findWorkspaceFile(folder)) || SCHEMA_FILES.some((name) => file === join(folder, name)))
    return file;
  const scoped = await ScopedFolder.open(folder);
  if (!scoped.workspace) throw noWorkspace(folder);
  const layer = file.startsWith(folder + sep) ? pathFrom(folder, dirname(file)) : file;
  requireLayer(scoped.workspace, layer);
  return scoped.layerPath(layer);
}

export function scopeFileHandlers({ window, documents }: Services): Handlers<typeof scopeFileCalls> {
  async function requireEditableFolder(path: string): Promise<string> {
    if (!(await documents.isExample(path))) return dirname(path);
    throw failure('argument', 'An example belongs to the installation, and stays as it is.', {
      hint: 'Work on a copy.',
    });
  }
  const findStartFolder = async (path?: string): Promise<string> =>
    path === undefined || (await documents.isExample(path)) ? homedir() : dirname(path);

  return {
    async editLayers({ path, edits }, callContext) {
      const folder = await ScopedFolder.open(await requireEditableFolder(path));
      const declared = await folder.declared();
      const secure = edits.find(
        ({ path: [name = ''], value }) => value !== undefined && isSecureType(declared.get(name)?.type),
      );
      if (secure)
        throw failure('argument', `The parameter '${secure.path[0]}' is secure, so it is not written to a file.`);
      await editLayers(folder, edits, hostOf(callContext));
    },
    async editWorkspace({ path, edits }, callContext) {
      const folder = await requireEditableFolder(path);
      await editWorkspace(
        (await findWorkspaceFile(folder)) ?? join(folder, WORKSPACE_FILE),
        edits,
        hostOf(callContext),
      );
    },
    openScopeFile: async ({ path, file }) => documents.openAll([await resolveScopeFile(dirname(path), file)]),
    async copyExampleWorkspace({ path }) {
      if (!(await documents.isExample(path))) throw failure('argument', `${path} is not an example.`);
      const { filePaths } = await dialog.showOpenDialog(window, {
        title: 'Where to put the copy',
        defaultPath: homedir(),
        properties: ['openDirectory', 'createDirectory'],
      });
      if (filePaths[0] === undefined) return [];
      const copy = join(filePaths[0], basename(dirname(path)));
      if (await exists(copy)) throw failure('failed', `${copy} is there already.`, { hint: 'Choose another folder.' });
      await cp(dirname(path), copy, { recursive: true }).catch((error: unknown) => {
        throw fileFailure('save', copy, error);
      });
      return documents.openAll([copy, join(copy, basename(path))]);
    },
    async chooseParameterFile({ path }) {
      const options = { defaultPath: await findStartFolder(path), filters: FILTERS };
      const [file] = (await dialog.showOpenDialog(window, { ...options, properties: ['openFile'] })).filePaths;
      if (file !== undefined) documents.opened.addFile(file);
      return file;
    },
    async saveParameterFile({ path, values }) {
      const { canceled, filePath } = await dialog.showSaveDialog(window, {
        defaultPath: join(await findStartFolder(path), 'my.parameters.yaml'),
        filters: FILTERS,
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      });
      if (canceled) return undefined;
      const data = parameterFileOf(values);
      const text = /\.json$/i.test(filePath) ? `${formatJson(data, '  ')}\n` : formatYaml(data);
      await writeDocumentFile(filePath, { text, encoding: 'utf-8' });
      documents.opened.addFile(filePath);
      return filePath;
    },
  };
}
