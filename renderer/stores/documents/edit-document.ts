import type { TextEdit } from '#shared/problem/diagnostic';

/**
 * The only way for a feature to change a document. The edits form one undo step, and all their ranges refer to the text
 * before the first edit. With `mergeUndo` they join the previous undo step.
 */
export async function editDocument(id: string, edits: readonly TextEdit[], { mergeUndo = false } = {}): Promise<void> {
  const { applyEdits } = await import('./text-models');
  applyEdits(id, edits, mergeUndo);
}

/** The editor's undo and redo, for the views beside it. */
export async function undoOrRedo(id: string, direction: 'undo' | 'redo'): Promise<void> {
  const { modelOf } = await import('./text-models');
  await modelOf(id)?.[direction]();
}

/** Like `editDocument`, for a whole new text, which may have other line ends. */
export async function replaceText(id: string, text: string): Promise<void> {
  const { applyText } = await import('./text-models');
  applyText(id, text);
}
