import { z } from 'zod';
import type { Diagnostic } from '../problem/diagnostic';
import { ENCODINGS, type Encoding } from '../text/encoding';
import { call } from './contract';

export interface DocumentFile {
  readonly path: string;
  readonly name: string;
  /** With the line ends that the file has. */
  readonly text: string;
  readonly encoding: Encoding;
  /** A hash of the bytes that were read. Pass it back on saving, so that an outside change is detected. */
  readonly version: string;
  /** An example belongs to the installation, so saving it always asks where to put a copy. */
  readonly isExample: boolean;
}

export interface DocumentFolder {
  readonly path: string;
  readonly name: string;
  /** Sorted. `relativePath` has forward slashes on every system. */
  readonly documents: readonly { readonly path: string; readonly relativePath: string }[];
  /** The folder is too large to search completely, so some documents may be missing. */
  readonly truncated: boolean;
}

export type OpenResult =
  | { readonly kind: 'document'; readonly document: DocumentFile }
  | { readonly kind: 'folder'; readonly folder: DocumentFolder }
  | { readonly kind: 'failed'; readonly path: string; readonly problems: readonly Diagnostic[] };

export interface Example {
  /** The path to pass to `readDocument`. */
  readonly path: string;
  readonly name: string;
  readonly description: string;
}

export type SaveResult =
  | { readonly status: 'saved'; readonly document: DocumentFile }
  | { readonly status: 'cancelled' }
  /** Nothing was written. Save again with `overwrite` if the user agrees. */
  | { readonly status: 'changedOnDisk' };

const byPath = z.strictObject({ path: z.string() });

const saveRequest = z.strictObject({
  /** Absent for a document that was never saved. */
  path: z.string().optional(),
  /** The file name that the save dialog suggests. */
  name: z.string(),
  text: z.string(),
  encoding: z.enum(ENCODINGS),
  version: z.string().optional(),
  overwrite: z.boolean().optional(),
});
export type SaveRequest = z.output<typeof saveRequest>;

const pathOf = ({ path }: { path?: string }): (string | undefined)[] => [path];

export const documentCalls = {
  /** Shows the system's dialog. The list is empty when the user cancels. */
  chooseFiles: call({ input: z.void(), output: z.custom<readonly OpenResult[]>() }),
  chooseFolder: call({ input: z.void(), output: z.custom<readonly OpenResult[]>() }),
  /** Accepts only a path from the list of recent files. */
  openRecent: call({ input: byPath, output: z.custom<readonly OpenResult[]>() }),
  listExamples: call({ input: z.void(), output: z.custom<readonly Example[]>() }),
  listFolder: call({ input: byPath, output: z.custom<DocumentFolder>(), paths: pathOf }),
  /** Reads an example, a document in an opened folder, or a document that was opened before. */
  readDocument: call({ input: byPath, output: z.custom<DocumentFile>(), paths: pathOf }),
  /** For an example or a document without a path, shows the dialog as `saveDocumentAs` does. */
  saveDocument: call({ input: saveRequest, output: z.custom<SaveResult>(), paths: pathOf }),
  saveDocumentAs: call({ input: saveRequest, output: z.custom<SaveResult>(), paths: pathOf }),
};

export interface DocumentEvents {
  /** Opened by a second launch of the app, by the system, from the menu's recent files, or by a drop on the window. */
  readonly opened: readonly OpenResult[];
}
