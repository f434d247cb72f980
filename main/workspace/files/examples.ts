import { basename, dirname, join } from 'node:path';
import type { Example } from '#shared/ipc/documents';
import { WORKSPACE_FILE } from '#shared/scopes/workspace';
import { listDocuments, readHead } from './document-folder';
import { exists } from './exists';

/** An editor's `# yaml-language-server:` line is no description. */
const FIRST_COMMENT = /^#(?!\s*yaml-language-server:)[ \t]*(\S.*)$/m;

/** The documents at the top of the folder, and those of a workspace. The others are parts that the examples include. */
export async function listExamples(folder: string): Promise<Example[]> {
  const { documents } = await listDocuments(folder);
  const inWorkspace = await Promise.all(documents.map(({ path }) => exists(join(dirname(path), WORKSPACE_FILE))));
  return Promise.all(
    documents
      .filter(({ relativePath }, index) => !relativePath.includes('/') || inWorkspace[index])
      .map(async ({ path }) => ({
        path,
        name: basename(path),
        description: FIRST_COMMENT.exec(await readHead(path))?.[1]?.trim() ?? '',
      })),
  );
}
