import { z } from 'zod';
import { rangeModel } from '../problem/diagnostic-model';
import { applyEdits, inserting } from '../text/edit/text-edits';
import { ENCODINGS } from '../text/encoding';
import { numeric, strictModel } from '../value/model';

const offset = numeric(z.int().nonnegative());

const gapModel = strictModel({
  at: offset.describe('Where in the stored text a secret was cut out.'),
  line: offset.describe('Counted from 1, in the text as it was.'),
  inFile: rangeModel.optional().describe('Where the saved file has the same secret.'),
});
export type Gap = z.output<typeof gapModel>;

/** The unsaved text of a document, as it is stored for crash recovery. */
export const recoveryDraftModel = strictModel({
  name: z.string(),
  path: z.string().optional(),
  encoding: z.enum(ENCODINGS),
  version: z.string().optional().describe('That of the file which was being edited.'),
  text: z.string().describe('Without its secrets.'),
  gaps: z.array(gapModel),
});
export type RecoveryDraft = z.output<typeof recoveryDraftModel>;

/** Replaces a lost secret. No document declares this parameter, so a run fails instead of setting an empty password. */
export const LOST_SECRET = `"[parameters('secretToTypeAgain')]"`;

export interface Restored {
  readonly text: string;
  /** The lines whose secret could not be restored. */
  readonly lostLines: readonly number[];
}

/** @param savedText The file's text, if the file has not changed since the draft was stored. */
export function restoreDraft({ text, gaps }: RecoveryDraft, savedText: string | undefined): Restored {
  const secrets = gaps.map(({ inFile }) => inFile && savedText?.slice(inFile.start, inFile.end));
  const edits = gaps.map(({ at }, index) => inserting(at, secrets[index] ?? LOST_SECRET));
  const lost = gaps.filter((_, index) => secrets[index] === undefined);
  return { text: applyEdits(text, edits), lostLines: [...new Set(lost.map(({ line }) => line))] };
}
