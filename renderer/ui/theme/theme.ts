import { createTheme, type PaletteOptions } from '@mui/material/styles';
import { controls } from './controls';
import './fonts.css';
import { font, PALETTES, type Palette } from './tokens';

function muiPalette(palette: Palette): PaletteOptions {
  const filled = (main: string) => ({ main, contrastText: palette.onAccent });
  return {
    primary: filled(palette.accent),
    info: filled(palette.accent),
    success: filled(palette.success),
    warning: filled(palette.warning),
    error: filled(palette.danger),
    divider: palette.border,
    background: { default: palette.surface, paper: palette.raised },
    text: { primary: palette.text, secondary: palette.muted },
    action: { hover: palette.hover },
  };
}

const heading = (fontSize: number) => ({ fontSize, fontWeight: 600, lineHeight: 1.35, letterSpacing: '-0.01em' });

export const theme = createTheme({
  cssVariables: { colorSchemeSelector: 'media' },
  colorSchemes: { light: { palette: muiPalette(PALETTES.light) }, dark: { palette: muiPalette(PALETTES.dark) } },
  shape: { borderRadius: 6 },
  typography: {
    fontFamily: font.ui,
    fontSize: 13,
    h1: heading(22),
    h2: heading(16),
    h3: heading(14),
    h4: heading(13),
    h5: heading(13),
    h6: heading(13),
    body1: { fontSize: 13, lineHeight: 1.5 },
    body2: { fontSize: 12.5, lineHeight: 1.5 },
    caption: { fontSize: 12, lineHeight: 1.4 },
    button: { fontSize: 12.5, fontWeight: 500, textTransform: 'none' },
  },
  components: controls,
});
