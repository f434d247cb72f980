import type { editor } from 'monaco-editor/editor';
import { useCallback, useState } from 'react';
import { Pane } from '../../ui/components/layout';
import { createEditor } from '../../ui/monaco/create-editor';
import { color } from '../../ui/theme/tokens';
import {
  SELECTED_CLASS,
  useCursorSelection,
  useMarkers,
  useModel,
  useRevealRequests,
  useSelectedInstance,
} from './editor-sync';
import { registerProviders } from './providers/register';

registerProviders();

const OPTIONS: editor.IStandaloneEditorConstructionOptions = {
  model: null,
  ariaLabel: 'Configuration text',
  // Nearly all of a document is strings.
  quickSuggestions: { other: true, strings: true, comments: false },
  acceptSuggestionOnEnter: 'smart',
  // A snippet inserts closing quotes and brackets. Typing them again must not double them.
  autoClosingOvertype: 'always',
  'semanticHighlighting.enabled': true,
};

const style = {
  overflow: 'hidden',
  [`& .${SELECTED_CLASS}`]: { maxWidth: 2, marginLeft: '4px', background: color.accent, opacity: 0.7 },
};

/** The text editor. One Monaco editor is reused, and shows the active document. */
export function DocumentEditor({ documentId }: { readonly documentId: string }) {
  const [view, setView] = useState<editor.IStandaloneCodeEditor>();
  const attach = useCallback((container: HTMLDivElement) => {
    const created = createEditor(container, OPTIONS);
    setView(created);
    return () => created.dispose();
  }, []);

  useModel(view, documentId);
  useMarkers(documentId);
  useCursorSelection(view, documentId);
  useSelectedInstance(view, documentId);
  useRevealRequests(view, documentId);
  return <Pane ref={attach} data-landing sx={style} />;
}
