import type { ThemeOptions } from '@mui/material/styles';
import { color, cssVariablesOf, floatingShadow, focusRing, font, hairline, monospaced, PALETTES } from './tokens';

/** The styles of the page itself. */
const baseline = {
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

const floating = { background: color.raised, border: hairline, borderRadius: 8, boxShadow: floatingShadow };
const ringOutside = { '&.Mui-focusVisible': { ...focusRing, outlineOffset: 1 } };

/** Makes MUI's controls compact and flat. A plain `<Button>` is the secondary one; `contained` is the main action. */
export const controls: ThemeOptions['components'] = {
  MuiCssBaseline: { styleOverrides: baseline },
  MuiButtonBase: {
    defaultProps: { disableRipple: true },
    styleOverrides: { root: { fontFamily: 'inherit', '&.Mui-focusVisible': focusRing } },
  },
  MuiButton: {
    defaultProps: { variant: 'outlined', size: 'small', disableElevation: true },
    styleOverrides: {
      root: {
        height: 26,
        minWidth: 0,
        padding: '0 10px',
        flexShrink: 0,
        whiteSpace: 'nowrap',
        fontSize: 12.5,
        ...ringOutside,
        variants: [
          {
            props: { variant: 'outlined', color: 'primary' },
            style: {
              color: color.text,
              background: color.raised,
              borderColor: color.borderStrong,
              '&:hover': { background: color.hover, borderColor: color.borderStrong },
            },
          },
        ],
      },
      startIcon: { marginLeft: -3, marginRight: 4, '& > *:nth-of-type(1)': { fontSize: 16 } },
    },
  },
  MuiIconButton: {
    defaultProps: { size: 'small' },
    styleOverrides: { root: { padding: 4, borderRadius: 5, color: color.muted, '&:hover': { color: color.text } } },
  },
  MuiSvgIcon: { styleOverrides: { root: { variants: [{ props: { fontSize: 'medium' }, style: { fontSize: 16 } }] } } },
  MuiLink: {
    defaultProps: { underline: 'hover' },
    styleOverrides: { button: { font: 'inherit', verticalAlign: 'baseline' } },
  },
  MuiTextField: { defaultProps: { size: 'small' } },
  MuiSelect: { defaultProps: { size: 'small' } },
  MuiInputBase: { styleOverrides: { input: { '&::placeholder': { color: color.muted, opacity: 1 } } } },
  MuiOutlinedInput: {
    styleOverrides: {
      root: {
        background: color.surface,
        '&.MuiInputBase-multiline': { padding: 0 },
        '&:hover:not(.Mui-focused, .Mui-error) fieldset.MuiOutlinedInput-notchedOutline': { borderColor: color.muted },
      },
      input: { padding: '4.5px 8px', '&:focus-visible': { outline: 'none' } },
      notchedOutline: { borderColor: color.borderStrong },
    },
  },
  MuiFormHelperText: { styleOverrides: { root: { marginInline: 0 } } },
  MuiCheckbox: { defaultProps: { size: 'small' }, styleOverrides: { root: { padding: 4, borderRadius: 5 } } },
  MuiRadio: { defaultProps: { size: 'small' }, styleOverrides: { root: { padding: 4 } } },
  MuiSwitch: { defaultProps: { size: 'small' } },
  MuiFormControlLabel: { styleOverrides: { root: { marginLeft: -4, gap: 4 } } },
  MuiToggleButtonGroup: { defaultProps: { size: 'small' } },
  MuiToggleButton: {
    styleOverrides: {
      root: {
        height: 26,
        padding: '0 10px',
        color: color.muted,
        borderColor: color.borderStrong,
        '&.Mui-selected, &.Mui-selected:hover': { background: color.selected, color: color.text },
      },
    },
  },
  MuiChip: { defaultProps: { size: 'small' }, styleOverrides: { root: { height: 22, borderRadius: 5, fontSize: 12 } } },
  MuiTooltip: {
    defaultProps: { enterDelay: 500, enterNextDelay: 200, disableInteractive: true },
    styleOverrides: { tooltip: { ...floating, borderRadius: 5, color: color.text, fontSize: 12, fontWeight: 400 } },
  },
  MuiPaper: { defaultProps: { elevation: 0 }, styleOverrides: { root: { backgroundImage: 'none' } } },
  MuiPopover: { styleOverrides: { paper: floating } },
  MuiAutocomplete: { defaultProps: { size: 'small' }, styleOverrides: { paper: floating } },
  MuiMenu: { defaultProps: { transitionDuration: 0 }, styleOverrides: { list: { padding: 4 } } },
  MuiMenuItem: { styleOverrides: { root: { gap: 8, padding: '4px 8px', borderRadius: 4 } } },
  MuiDialog: { defaultProps: { transitionDuration: 0 }, styleOverrides: { paper: { ...floating, borderRadius: 10 } } },
  MuiBackdrop: {
    styleOverrides: { root: { variants: [{ props: { invisible: false }, style: { background: color.shadow } }] } },
  },
  MuiDialogTitle: { styleOverrides: { root: { padding: '16px 20px 8px', fontSize: 15, overflowWrap: 'anywhere' } } },
  MuiDialogContent: { styleOverrides: { root: { padding: '8px 20px 16px' } } },
  MuiDialogActions: { styleOverrides: { root: { padding: '12px 20px', borderTop: hairline } } },
  MuiTable: { defaultProps: { size: 'small' } },
  MuiTableCell: {
    styleOverrides: {
      root: { padding: '6px 12px', borderBottom: hairline, verticalAlign: 'top' },
      head: { color: color.muted, background: color.chrome, fontSize: 12, lineHeight: 1.5 },
    },
  },
  MuiLinearProgress: { styleOverrides: { root: { height: 2, background: color.border } } },
};
