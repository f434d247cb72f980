import type { TextEdit } from '#shared/problem/diagnostic';

/**
 * The one way for a feature to change a document. The edits are one step for undo, and their ranges all refer to the
 * text as it is before the first of them.
 */
export async function editDocument(id: string, edits: readonly TextEdit[]): Promise<void> {
  const { applyEdits } = await import('../editor/models');
  applyEdits(id, edits);
}
