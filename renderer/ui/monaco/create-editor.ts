import { editor, KeyCode, KeyMod } from 'monaco-editor/editor';
import EditorWorker from 'monaco-editor/editor/editor.worker?worker';
import { StandaloneServices } from 'monaco-editor/editor/standalone/browser/standaloneServices';
import { IStorageService } from 'monaco-editor/platform/storage/common/storage';
import { useScheme } from '../theme/scheme';
import { font, type Scheme } from '../theme/tokens';
import './features';
import { registerJson } from './json-language';
import { monacoTheme } from './monaco-theme';
import { registerYaml } from './yaml-language';

const FONT_SIZE = 12.5;

function applyScheme(scheme: Scheme): void {
  editor.defineTheme('console', monacoTheme(scheme));
  editor.setTheme('console');
}

self.MonacoEnvironment = { getWorker: () => new EditorWorker() };
registerJson();
registerYaml();
// The help beside a list of completions has no option. Monaco only remembers whether the user has opened it.
StandaloneServices.get(IStorageService).store('expandSuggestionDocs', true, 0, 0);
// These keys would go on to the problems of other documents, which this editor cannot open by itself.
editor.addKeybindingRules([
  { keybinding: KeyCode.F8, command: 'editor.action.marker.next' },
  { keybinding: KeyMod.Shift | KeyCode.F8, command: 'editor.action.marker.prev' },
]);
applyScheme(useScheme.getState());
useScheme.subscribe(applyScheme);
// Monaco measures characters once, which may be before the font has arrived.
void document.fonts.load(`${FONT_SIZE}px ${font.mono}`).then(editor.remeasureFonts);

/** An editor with the look and manners of the console. */
export function createEditor(
  container: HTMLElement,
  options: editor.IStandaloneEditorConstructionOptions,
): editor.IStandaloneCodeEditor {
  // React Flow takes the space key from every element that lacks this class.
  container.classList.add('nokey');
  // Monaco's menus stand beside the editor, and get the colours of its theme only under this class.
  container.classList.add('monaco-component');
  return editor.create(container, {
    automaticLayout: true,
    fixedOverflowWidgets: true,
    // Every region is placed anew after each edit. Past this many, the innermost ones are left out.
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
