import type { TextEdit } from '#shared/problem/diagnostic';

/**
 * The one way for a feature to change a document. The edits are one step for undo, and their ranges all refer to the
 * text as it is before the first of them. With `joinsLast` they are undone together with the edits before them.
 */
export async function editDocument(id: string, edits: readonly TextEdit[], { joinsLast = false } = {}): Promise<void> {
  const { applyEdits } = await import('./text-models');
  applyEdits(id, edits, joinsLast);
}

/** The editor's undo and redo, for the views beside it. */
export async function stepHistory(id: string, direction: 'undo' | 'redo'): Promise<void> {
  const { modelOf } = await import('./text-models');
  await modelOf(id)?.[direction]();
}

/** Like `editDocument`, for a whole new text, which may have other line ends. */
export async function replaceText(id: string, text: string): Promise<void> {
  const { applyText } = await import('./text-models');
  applyText(id, text);
}
