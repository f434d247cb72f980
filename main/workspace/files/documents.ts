import { stat } from 'node:fs/promises';
import { fileFailure } from '#platform/file-failure';
import type { DocumentFile, OpenResult, SaveRequest, SaveResult } from '#shared/ipc/documents';
import type { Recent } from '#shared/ipc/preferences';
import { resolvesWithin } from './containment';
import { hasChangedOnDisk, readDocumentFile, writeDocumentFile, type TextFile } from './document-file';
import { listDocuments } from './document-folder';
import { OpenedPaths } from './opened-paths';

/** Opens and saves documents, and records which paths the user has opened, and so the renderer may access. */
export class Documents {
  readonly opened = new OpenedPaths();

  constructor(
    readonly examplesFolder: string,
    private readonly onUsed: (recent: Recent) => void,
  ) {
    this.opened.addFolder(examplesFolder);
  }

  /** Only for a path that the user chose: in a dialog, on the command line, or by dropping it. */
  async open(path: string): Promise<OpenResult> {
    try {
      return (await stat(path)).isDirectory() ? await this.#openFolder(path) : await this.#openFile(path);
    } catch (error) {
      return { kind: 'failed', path, problems: fileFailure('open', path, error).diagnostics };
    }
  }

  openAll(paths: readonly string[]): Promise<OpenResult[]> {
    return Promise.all(paths.map((path) => this.open(path)));
  }

  async read(path: string): Promise<DocumentFile> {
    return this.#withExampleFlag(await readDocumentFile(path));
  }

  /** @param choosePath Shows the save dialog, for a document that has no path yet or is an example. */
  async save(request: SaveRequest, choosePath: () => Promise<string | undefined>): Promise<SaveResult> {
    const { path } = request;
    if (path === undefined || (await this.isExample(path))) return this.saveAs(request, await choosePath());
    if (!request.overwrite && (await hasChangedOnDisk(path, request.version))) return { status: 'changedOnDisk' };
    return { status: 'saved', document: await this.#withExampleFlag(await writeDocumentFile(path, request)) };
  }

  /** @param path What the user chose in the dialog, which has already asked before replacing a file. */
  async saveAs(request: SaveRequest, path: string | undefined): Promise<SaveResult> {
    if (path === undefined) return { status: 'cancelled' };
    const document = await this.#withExampleFlag(await writeDocumentFile(path, request));
    this.#recordOpened(path);
    return { status: 'saved', document };
  }

  isExample(path: string): Promise<boolean> {
    return resolvesWithin(this.examplesFolder, path);
  }

  async #openFile(path: string): Promise<OpenResult> {
    const document = await this.read(path);
    this.#recordOpened(path);
    return { kind: 'document', document };
  }

  async #openFolder(path: string): Promise<OpenResult> {
    const folder = await listDocuments(path);
    this.opened.addFolder(path);
    this.onUsed({ kind: 'folder', path });
    return { kind: 'folder', folder };
  }

  #recordOpened(path: string): void {
    this.opened.addFile(path);
    this.onUsed({ kind: 'document', path });
  }

  async #withExampleFlag(file: TextFile): Promise<DocumentFile> {
    return { ...file, isExample: await this.isExample(file.path) };
  }
}
