import { editor, KeyCode, KeyMod } from 'monaco-editor/editor';
import EditorWorker from 'monaco-editor/editor/editor.worker?worker';
import { StandaloneServices } from 'monaco-editor/editor/standalone/browser/standaloneServices';
import { IStorageService } from 'monaco-editor/platform/storage/common/storage';
import { useScheme } from '../theme/scheme';
import { font, type Scheme } from '../theme/tokens';
import './features';
import { registerJson } from './languages';
import { monacoTheme } from './monaco-theme';
import { registerYaml } from './languages';

const FONT_SIZE = 12.5;

function applyScheme(scheme: Scheme): void {
  editor.defineTheme('console', monacoTheme(scheme));
  editor.setTheme('console');
}

self.MonacoEnvironment = { getWorker: () => new EditorWorker() };
registerJson();
registerYaml();
// Expand the details beside the completion list. Monaco has no option for it, only this stored preference.
StandaloneServices.get(IStorageService).store('expandSuggestionDocs', true, 0, 0);
// By default F8 also visits problems in other documents, which this editor cannot open.
editor.addKeybindingRules([
  { keybinding: KeyCode.F8, command: 'editor.action.marker.next' },
  { keybinding: KeyMod.Shift | KeyCode.F8, command: 'editor.action.marker.prev' },
]);
applyScheme(useScheme.getState());
useScheme.subscribe(applyScheme);
// Monaco measures characters once, which may be before the font has arrived.
void document.fonts.load(`${FONT_SIZE}px ${font.mono}`).then(editor.remeasureFonts);

/** Creates a Monaco editor with the console's theme and default options. */
export function createEditor(
  container: HTMLElement,
  options: editor.IStandaloneEditorConstructionOptions,
): editor.IStandaloneCodeEditor {
  // React Flow captures the space key from every element that lacks this class.
  container.classList.add('nokey');
  // Monaco's menus are rendered outside the editor's element, and get its theme only under this class.
  container.classList.add('monaco-component');
  return editor.create(container, {
    automaticLayout: true,
    fixedOverflowWidgets: true,
    // Monaco recomputes every folding region after each edit. Past this many, it drops the innermost ones.
    foldingMaximumRegions: 2000,
    fontFamily: font.mono,
    fontSize: FONT_SIZE,
    lineHeight: 20,
    lineNumbersMinChars: 4,
    minimap: { enabled: false },
    overviewRulerBorder: false,
    padding: { top: 8, bottom: 8 },
    scrollBeyondLastLine: false,
    scrollbar: { verticalScrollbarSize: 10, horizontalScrollbarSize: 10 },
    wordBasedSuggestions: 'off',
    wordWrap: 'on',
    wrappingIndent: 'indent',
    ...options,
  });
}
