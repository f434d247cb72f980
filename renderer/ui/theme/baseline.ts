import { color, cssVariablesOf, focusRing, font, monospaced, PALETTES } from './tokens';

/** The styles of the page itself. */
export const baseline = {
  ':root': cssVariablesOf(PALETTES.light),
  '@media (prefers-color-scheme: dark)': { ':root': cssVariablesOf(PALETTES.dark) },
  'html, body, #root': { height: '100%', overflow: 'hidden' },
  'code, pre': { ...monospaced, margin: 0 },
  'body .monaco-editor, body .monaco-component': { fontFamily: font.ui },
  // Monaco measures its boxes as a page without MUI's reset would.
  ':where(.monaco-component) *': { boxSizing: 'content-box' },
  // The list of quick fixes is measured while its animation still has it shrunk, which would cut its words short.
  'body .action-widget': { animation: 'none !important', fontFamily: font.ui },
  ':focus-visible': focusRing,
  '::-webkit-scrollbar': { width: 10, height: 10 },
  '::-webkit-scrollbar-corner': { background: 'transparent' },
  '::-webkit-scrollbar-thumb': {
    background: `${color.borderStrong} padding-box`,
    border: '2px solid transparent',
    borderRadius: 5,
  },
  '@media (prefers-reduced-motion: reduce)': {
    '*': { animationDuration: '0s !important', transitionDuration: '0s !important' },
  },
};
