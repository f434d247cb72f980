import type { Dirent } from 'node:fs';
import { open, readdir, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { fileFailure } from '#platform/file-failure';
import type { DocumentFolder } from '#shared/ipc/documents';
import { decodeText } from '#shared/text/encoding';
import { pathFrom, resolvesWithin } from './containment';

/** Limits the search, in case the user opens their home folder. It is breadth first, so only deep files are missed. */
const MAX_ENTRIES = 50_000;
const HEAD_BYTES = 4096;

const NAMED_AS_DOCUMENT = /\.(?:dsc(?:\.config)?\.(?:ya?ml|json)|winget)$/i;
const MAY_BE_DOCUMENT = /\.(?:ya?ml|json)$/i;
const DOCUMENT_SCHEMA = /\$schema"?\s*[:=].*(?:config\/document|configuration-dsc-schema)/;
/** Of hidden folders, only those in which WinGet's users keep configurations are searched. */
const SKIPPED_FOLDER = /^(?:node_modules$|\.(?!config$|configurations$))/;

export const isSkippedFolder = (name: string): boolean => SKIPPED_FOLDER.test(name);
export const mayBeDocument = (name: string): boolean => NAMED_AS_DOCUMENT.test(name) || MAY_BE_DOCUMENT.test(name);

/** The start of a file, as text. */
export async function readHead(path: string): Promise<string> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES, 0);
    // Cut at a line end: a cut through a character would make UTF-8 look like another encoding.
    const end = bytesRead < HEAD_BYTES ? bytesRead : buffer.lastIndexOf('\n') + 1 || bytesRead;
    return decodeText(buffer.subarray(0, end)).text;
  } finally {
    await file.close();
  }
}

async function isDocument(root: string, path: string, entry: Dirent): Promise<boolean> {
  if (!mayBeDocument(entry.name)) return false;
  const isFile = entry.isSymbolicLink()
    ? (await resolvesWithin(root, path)) && (await stat(path)).isFile()
    : entry.isFile();
  return isFile && (NAMED_AS_DOCUMENT.test(entry.name) || DOCUMENT_SCHEMA.test(await readHead(path)));
}

/** The configurations in and below a folder: files that are named like one, or whose `$schema` says so. */
export async function listDocuments(root: string): Promise<DocumentFolder> {
  const folders = [root];
  const found: string[] = [];
  let entriesSeen = 0;
  for (const folder of folders) {
    if (entriesSeen > MAX_ENTRIES) break;
    const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
      if (folder === root) throw fileFailure('open', root, error);
      return [];
    });
    entriesSeen += entries.length;
    for (const entry of entries) {
      const path = join(folder, entry.name);
      if (entry.isDirectory() && !isSkippedFolder(entry.name)) folders.push(path);
      else if (await isDocument(root, path, entry).catch(() => false)) found.push(path);
    }
  }
  const documents = found
    .map((path) => ({ path, relativePath: pathFrom(root, path) }))
    .sort((a, b) => a.relativePath.localeCompare(b.relativePath, 'en', { numeric: true }));
  return { path: root, name: basename(root) || root, documents, truncated: entriesSeen > MAX_ENTRIES };
}
