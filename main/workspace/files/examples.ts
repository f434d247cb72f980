import type { Example } from '#shared/ipc/documents';
import { listDocuments, readHead } from './document-folder';

/** An editor's `# yaml-language-server:` line is no description. */
const FIRST_COMMENT = /^#(?!\s*yaml-language-server:)[ \t]*(\S.*)$/m;

/** The documents at the top of the folder. Those further down are parts that the examples include. */
export async function listExamples(folder: string): Promise<Example[]> {
  const { documents } = await listDocuments(folder);
  return Promise.all(
    documents
      .filter(({ relativePath }) => !relativePath.includes('/'))
      .map(async ({ path, relativePath }) => ({
        path,
        name: relativePath,
        description: FIRST_COMMENT.exec(await readHead(path))?.[1]?.trim() ?? '',
      })),
  );
}
