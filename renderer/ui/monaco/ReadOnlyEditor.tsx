import type { editor } from 'monaco-editor/editor';
import { useEffect, useRef } from 'react';
import { Pane } from '../components/layout';
import { createEditor } from './create-editor';

interface ReadOnlyEditorProps {
  readonly label: string;
  readonly text: string;
  readonly language: 'yaml' | 'json' | 'plaintext';
}

export function ReadOnlyEditor({ label, text, language }: ReadOnlyEditorProps) {
  const container = useRef<HTMLDivElement>(null);
  const view = useRef<editor.IStandaloneCodeEditor>(null);

  useEffect(() => {
    if (!container.current) return undefined;
    const created = createEditor(container.current, {
      ariaLabel: label,
      language,
      readOnly: true,
      renderLineHighlight: 'none',
    });
    view.current = created;
    return () => {
      created.dispose();
    };
  }, [label, language]);

  useEffect(() => {
    const position = view.current?.saveViewState() ?? null;
    view.current?.setValue(text);
    view.current?.restoreViewState(position);
  }, [label, language, text]);

  return <Pane ref={container} sx={{ overflow: 'hidden' }} />;
}
