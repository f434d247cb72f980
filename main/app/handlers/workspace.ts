import { basename, dirname, resolve } from 'node:path';
import type { Handlers } from '#shared/ipc/contract';
import type { RecoveredDraft, workspaceCalls } from '#shared/ipc/workspace';
import { messageOf } from '#shared/problem/failure';
import type { RecoveryDraft } from '#shared/recovery/draft';
import { mayBeDocument } from '../../workspace/files/document-folder';
import { watchPath } from '../../workspace/files/watch-path';
import { TokenRevoker } from '../../workspace/scopes/token-revoker';
import { findWorkspaceFile } from '../../workspace/scopes/workspace-file';
import type { Services } from '../services';

/** Only a path that the user had opened can be in a draft, so it may be opened again. */
export async function recoverDraft(draft: RecoveryDraft, { documents }: Services): Promise<RecoveredDraft> {
  const opened = draft.path === undefined ? undefined : await documents.open(draft.path);
  return { draft, file: opened?.kind === 'document' ? opened.document : undefined };
}

export const tokenRevokerFor = (workspaceFile: string): TokenRevoker =>
  new TokenRevoker(workspaceFile, { env: process.env, log: () => undefined });

export const workspaceHandlers = ({ documents, drafts: store }: Services): Handlers<typeof workspaceCalls> => ({
  watchPath: ({ path }, callContext) => watchPath(path, callContext),
  async watchScopes({ path }, callContext) {
    const workspaceFile = await findWorkspaceFile(dirname(path));
    if (workspaceFile === undefined) return;
    void tokenRevokerFor(workspaceFile).watch(callContext.signal);
    // Report the document's path and not the changed file's: the page may not learn of files the user has not opened.
    await watchPath(dirname(workspaceFile), { ...callContext, report: () => callContext.report(path) });
  },
  async readIncluded({ path, included }) {
    const target = resolve(dirname(path), included);
    // Another kind of file may be one for an import extension, which opening a document must not run.
    if (!mayBeDocument(basename(target)) || !(await documents.opened.includes(target))) return undefined;
    return documents.read(target).then(
      ({ text }) => text,
      (error: unknown) => ({ unreadable: messageOf(error) }),
    );
  },
  keepDrafts: ({ drafts }) => store.replace(drafts),
});
