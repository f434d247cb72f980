import type { TextEdit } from '#shared/problem/diagnostic';

/**
 * The one way for a feature to change a document. The edits are one step for undo, and their ranges all refer to the
 * text as it is before the first of them.
 */
export async function editDocument(id: string, edits: readonly TextEdit[]): Promise<void> {
  const { applyEdits } = await import('../editor/models');
  applyEdits(id, edits);
}

/** Like `editDocument`, for a whole new text, which may have other line ends. */
export async function replaceText(id: string, text: string): Promise<void> {
  const { applyText } = await import('../editor/models');
  applyText(id, text);
}
