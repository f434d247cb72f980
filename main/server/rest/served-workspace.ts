import { dirname, resolve } from 'node:path';
import pLimit from 'p-limit';
import { failure } from '#shared/problem/failure';
import type { WorkspaceEdit } from '#shared/scopes/edit-workspace';
import { configurationOf, tagsOf, type Workspace } from '#shared/scopes/workspace';
import type { Catalog } from '../../engine/catalog/catalog';
import { discover } from '../../engine/catalog/discover';
import type { Context } from '../../engine/context';
import { ReportStore } from '../../fleet/reports/report-store';
import { resolvesWithin } from '../../workspace/files/containment';
import { editWorkspace } from '../../workspace/scopes/edit-scopes';
import { TokenRevoker } from '../../workspace/scopes/token-revoker';
import type { WorkspaceFile } from '../../workspace/scopes/workspace-file';

/** The server has no database. Each request reads the workspace's files, so an edit or a `git pull` applies at once. */
export class ServedWorkspace {
  readonly root: string;
  readonly reports: ReportStore;
  readonly #revoker: TokenRevoker;
  /** The file's own lock keeps other processes out. This queue keeps our own requests from competing for it. */
  readonly #oneEditAtATime = pLimit(1);
  #catalog: Promise<Catalog> | undefined;

  constructor(
    private readonly path: string,
    private readonly context: Context,
  ) {
    this.root = dirname(path);
    this.reports = new ReportStore(this.root, context);
    this.#revoker = new TokenRevoker(path, context);
  }

  read(): Promise<WorkspaceFile> {
    return this.#revoker.readAndRevoke();
  }

  /** Notices a node that leaves the file between two requests, until the signal aborts. */
  watch(signal: AbortSignal): Promise<void> {
    return this.#revoker.watch(signal);
  }

  /** The node that the token belongs to, provided that the workspace file still lists that node. */
  async findNodeByToken(token: string): Promise<string | undefined> {
    const node = await this.#revoker.tokens.findNode(token);
    return node !== undefined && (await this.read()).nodes.has(node) ? node : undefined;
  }

  /** Discovered only once: serving a document needs it only for import extensions. */
  catalog(): Promise<Catalog> {
    return (this.#catalog ??= discover(this.context));
  }

  edit(edits: readonly WorkspaceEdit[], context: Context): Promise<Workspace> {
    return this.#oneEditAtATime(() => editWorkspace(this.path, edits, context));
  }

  /** The absolute path of a document that the workspace file names. */
  async locate(file: string): Promise<string> {
    const path = resolve(this.root, file);
    if (await resolvesWithin(this.root, path)) return path;
    throw failure('input', `'${file}' leads outside the workspace.`, { code: 'outside-workspace' });
  }

  async locateDocumentOf(node: string): Promise<string> {
    const workspace = await this.read();
    tagsOf(workspace, node);
    const file = configurationOf(workspace, node);
    if (file !== undefined) return this.locate(file);
    throw failure('not-found', `No document is assigned to the node '${node}'.`, {
      hint: "Add it under 'configurations'.",
    });
  }

  /** The folders that hold parameter layers: those of the assigned documents, or the workspace's if there are none. */
  async listDocumentFolders(): Promise<string[]> {
    const documents = await Promise.all(
      Array.from((await this.read()).configurations.values(), (file) => this.locate(file)),
    );
    return documents.length > 0 ? [...new Set(documents.map(dirname))] : [this.root];
  }
}
