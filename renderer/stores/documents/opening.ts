import { DOCUMENT_SCHEMA_URI } from '#shared/document/schema-uri';
import type { DocumentFile, OpenResult } from '#shared/ipc/documents';
import { Failure } from '#shared/problem/failure';
import { baseName } from '../../ui/components/format';
import { toastFailure } from '../../ui/components/Toasts';
import { api } from '../ipc';
import { enterScreen } from '../window/navigation-store';
import { activateDocument, addDocument, documentAt, useDocuments } from './document-store';
import { withUniformLineEnds } from './line-ends';
import { useWorkspace } from './workspace-store';

const STARTER = `$schema: ${DOCUMENT_SCHEMA_URI}
resources:
  - name: Greeting
    type: Microsoft.DSC.Debug/Echo
    properties:
      output: Hello
`;

function unusedName(): string {
  const names = new Set(useDocuments.getState().documents.map(({ name }) => name));
  for (let number = 1; ; number++) {
    const name = `untitled-${number}.dsc.yaml`;
    if (!names.has(name)) return name;
  }
}

/** Opens a document that has no file yet, and gives its id. A text that is passed in counts as unsaved. */
export function newDocument({ text = STARTER, name = unusedName() } = {}): string {
  enterScreen('configurations');
  return addDocument({ name, text, savedText: text === STARTER ? text : '', encoding: 'utf-8' });
}

function showFile(file: DocumentFile): void {
  const text = withUniformLineEnds(file.text);
  const open = documentAt(file.path);
  if (open) activateDocument(open.id);
  else addDocument({ ...file, text, savedText: text });
}

const showOpenFailure = (path: string, error: unknown): void =>
  toastFailure(`${baseName(path)} could not be opened`, error);

export function showOpened(opened: readonly OpenResult[]): void {
  for (const item of opened) {
    if (item.kind === 'document') showFile(item.document);
    else if (item.kind === 'folder') useWorkspace.setState({ folder: item.folder });
    else showOpenFailure(item.path, new Failure('input', item.problems));
  }
  if (opened.some(({ kind }) => kind !== 'failed')) enterScreen('configurations');
}

/** Opens an example or a document of the workspace. A failure is shown, not thrown. */
export async function openPath(path: string): Promise<void> {
  const open = documentAt(path);
  try {
    if (open) activateDocument(open.id);
    else showFile(await api.readDocument({ path }));
    enterScreen('configurations');
  } catch (error) {
    showOpenFailure(path, error);
  }
}

export async function openRecent(path: string): Promise<void> {
  try {
    showOpened(await api.openRecent({ path }));
  } catch (error) {
    showOpenFailure(path, error);
  }
}
