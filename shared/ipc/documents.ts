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
  /** Stands for the bytes that were read. Give it back on saving, so that a change made elsewhere is noticed. */
  readonly version: string;
  /** An example belongs to the installation, so saving it always asks where to put a copy. */
  readonly isExample: boolean;
}

export interface DocumentFolder {
  readonly path: string;
  readonly name: string;
  /** Sorted. `relativePath` has forward slashes on every system. */
  readonly documents: readonly { readonly path: string; readonly relativePath: string }[];
  /** The folder holds too much to search, so the list may lack some. */
  readonly truncated: boolean;
}

export type Opened =
  | { readonly kind: 'document'; readonly document: DocumentFile }
  | { readonly kind: 'folder'; readonly folder: DocumentFolder }
  | { readonly kind: 'failed'; readonly path: string; readonly problems: readonly Diagnostic[] };

export interface Example {
  /** For `readDocument`. */
  readonly path: string;
  readonly name: string;
  readonly description: string;
}

export type Saving =
  | { readonly status: 'saved'; readonly document: DocumentFile }
  | { readonly status: 'cancelled' }
  /** Nothing was written. Save again with `overwrite` if the user agrees. */
  | { readonly status: 'changedOnDisk' };

const byPath = z.strictObject({ path: z.string() });

const draft = z.strictObject({
  /** Absent for a document that was never saved. */
  path: z.string().optional(),
  /** What the dialog suggests. */
  name: z.string(),
  text: z.string(),
  encoding: z.enum(ENCODINGS),
  version: z.string().optional(),
  overwrite: z.boolean().optional(),
});
export type Draft = z.output<typeof draft>;

const pathOf = ({ path }: { path?: string }): (string | undefined)[] => [path];

export const documentCalls = {
  /** Shows the system's dialog. The list is empty when the user cancels. */
  chooseFiles: call({ input: z.void(), output: z.custom<readonly Opened[]>() }),
  chooseFolder: call({ input: z.void(), output: z.custom<readonly Opened[]>() }),
  /** Takes only a path that is among the recents. */
  openRecent: call({ input: byPath, output: z.custom<readonly Opened[]>() }),
  listExamples: call({ input: z.void(), output: z.custom<readonly Example[]>() }),
  listFolder: call({ input: byPath, output: z.custom<DocumentFolder>(), paths: pathOf }),
  /** An example, a document of an opened folder, or an opened document once more. */
  readDocument: call({ input: byPath, output: z.custom<DocumentFile>(), paths: pathOf }),
  /** Asks where, like `saveDocumentAs`, for an example and for a document that has no path. */
  saveDocument: call({ input: draft, output: z.custom<Saving>(), paths: pathOf }),
  saveDocumentAs: call({ input: draft, output: z.custom<Saving>(), paths: pathOf }),
};

export interface DocumentEvents {
  /** From a second start of the app, the system, the menu's recents, or a drop on the window. */
  readonly opened: readonly Opened[];
}
