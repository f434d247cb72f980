import type { editor } from 'monaco-editor/editor';
import { PALETTES, type Scheme } from '../theme/tokens';

export function monacoTheme(scheme: Scheme): editor.IStandaloneThemeData {
  const palette = PALETTES[scheme];
  const tokens = {
    '': palette.text,
    type: palette.syntaxKey,
    string: palette.syntaxString,
    'string.yaml': palette.syntaxString,
    number: palette.syntaxLiteral,
    keyword: palette.syntaxLiteral,
    'keyword.json': palette.syntaxLiteral,
    comment: palette.muted,
    operators: palette.muted,
    delimiter: palette.muted,
  };
  return {
    base: scheme === 'dark' ? 'vs-dark' : 'vs',
    inherit: true,
    rules: Object.entries(tokens).map(([token, foreground]) => ({ token, foreground })),
    colors: {
      foreground: palette.text,
      focusBorder: palette.accent,
      'editor.background': palette.surface,
      'editor.foreground': palette.text,
      'editor.lineHighlightBackground': palette.hover,
      'editor.lineHighlightBorder': '#00000000',
      'editor.selectionBackground': `${palette.accent}40`,
      'editor.inactiveSelectionBackground': `${palette.accent}26`,
      'editor.wordHighlightBackground': `${palette.accent}1f`,
      'editor.selectionHighlightBackground': `${palette.accent}1f`,
      'editorCursor.foreground': palette.accent,
      'editorLineNumber.foreground': `${palette.muted}b0`,
      'editorLineNumber.activeForeground': palette.text,
      'editorIndentGuide.background1': palette.border,
      'editorIndentGuide.activeBackground1': palette.borderStrong,
      'editorError.foreground': palette.danger,
      'editorWarning.foreground': palette.warning,
      'editorInfo.foreground': palette.accent,
      'editorWidget.background': palette.raised,
      'editorWidget.border': palette.borderStrong,
      'editorSuggestWidget.selectedBackground': palette.selected,
      'editorSuggestWidget.selectedForeground': palette.text,
      'editorSuggestWidget.selectedIconForeground': palette.text,
      'editorSuggestWidget.focusHighlightForeground': palette.accent,
      'list.highlightForeground': palette.accent,
      'input.background': palette.surface,
      'menu.background': palette.raised,
      'scrollbar.shadow': '#00000000',
      'scrollbarSlider.background': `${palette.borderStrong}99`,
      'widget.shadow': palette.shadow,
    },
  };
}
