import type { editor } from 'monaco-editor/editor';
import { useCallback, useState } from 'react';
import { Pane } from '../components/layout';
import { createEditor } from '../monaco/create-editor';
import { color } from '../theme/tokens';
import {
  SELECTED_CLASS,
  useCursorSelection,
  useMarkers,
  useModel,
  useRevealRequests,
  useSelectedInstance,
} from './editor-sync';
import { registerQuickFixes } from './markers';

registerQuickFixes();

const style = {
  overflow: 'hidden',
  [`& .${SELECTED_CLASS}`]: { maxWidth: 2, marginLeft: '4px', background: color.accent, opacity: 0.7 },
};

/** The one editor, which shows whichever document is in front. */
export function DocumentEditor({ documentId }: { readonly documentId: string }) {
  const [view, setView] = useState<editor.IStandaloneCodeEditor>();
  const attach = useCallback((container: HTMLDivElement) => {
    const created = createEditor(container, { model: null, ariaLabel: 'Configuration text' });
    setView(created);
    return () => created.dispose();
  }, []);

  useModel(view, documentId);
  useMarkers(documentId);
  useCursorSelection(view, documentId);
  useSelectedInstance(view, documentId);
  useRevealRequests(view, documentId);
  return <Pane ref={attach} sx={style} />;
}
