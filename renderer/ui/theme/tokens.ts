// Every colour of the console. Text colours keep a contrast of 4.5 on each surface and tint of their scheme.
const light = {
  /** Behind content: the editor, results, tables. */
  surface: '#ffffff',
  /** Behind what surrounds content: sidebars, tab strips, headers. */
  chrome: '#f7f8fa',
  /** Dialogs, menus and graph nodes. */
  raised: '#ffffff',
  border: '#e3e6eb',
  borderStrong: '#c8cdd6',
  text: '#1b1f27',
  muted: '#59616f',
  hover: '#1420380d',
  selected: '#e8edfd',
  accent: '#3355d1',
  onAccent: '#ffffff',
  success: '#15703a',
  warning: '#915200',
  danger: '#bf2229',
  successTint: '#e9f8ee',
  warningTint: '#fff6e0',
  dangerTint: '#fdeeee',
  addedMark: '#b4ebc4',
  removedMark: '#fac6c6',
  syntaxKey: '#2a4aa8',
  syntaxString: '#1f6b52',
  syntaxLiteral: '#a2480c',
  syntaxExpression: '#7a35c4',
  shadow: '#141c2e38',
};

type ColorName = keyof typeof light;
export type Palette = Record<ColorName, string>;
export type Scheme = 'light' | 'dark';

const dark: Palette = {
  surface: '#15171c',
  chrome: '#1a1d23',
  raised: '#21252d',
  border: '#2a2e37',
  borderStrong: '#434956',
  text: '#e3e6ec',
  muted: '#9ba3b2',
  hover: '#c8d4ff0f',
  selected: '#242d4a',
  accent: '#8ba4ff',
  onAccent: '#10142a',
  success: '#5ccb86',
  warning: '#e8b04f',
  danger: '#ff8585',
  successTint: '#16281f',
  warningTint: '#2b2416',
  dangerTint: '#2e1c20',
  addedMark: '#1f5234',
  removedMark: '#69292f',
  syntaxKey: '#9db7ff',
  syntaxString: '#8fd3b6',
  syntaxLiteral: '#f0b07a',
  syntaxExpression: '#cfa6ff',
  shadow: '#00000080',
};

export const PALETTES: Record<Scheme, Palette> = { light, dark };

export const cssVariablesOf = (palette: Palette): Record<string, string> =>
  Object.fromEntries(Object.entries(palette).map(([name, value]) => [`--dsc-${name}`, value]));

/** For styles. Each is a CSS variable, so a change of scheme needs no render. */
export const color = Object.fromEntries(Object.keys(light).map((name) => [name, `var(--dsc-${name})`])) as Palette;

export const font = {
  ui: "'Inter Variable', system-ui, sans-serif",
  mono: "'JetBrains Mono Variable', ui-monospace, monospace",
};

export const hairline = `1px solid ${color.border}`;
export const floatingShadow = `0 8px 28px ${color.shadow}`;

/** The height of a tab strip, toolbar or pane header, so that neighbours line up. */
export const BAR_HEIGHT = 36;

export const truncated = { minWidth: 0, overflow: 'hidden', textOverflow: 'ellipsis', whiteSpace: 'nowrap' } as const;
export const monospaced = { fontFamily: font.mono, fontSize: 12, fontVariantLigatures: 'none' } as const;
export const focusRing = { outline: `2px solid ${color.accent}`, outlineOffset: -2 } as const;

/** The semantic colours. */
export type Tone = 'muted' | 'accent' | 'success' | 'warning' | 'danger';

export const TINTS: Record<Tone, string> = {
  muted: color.hover,
  accent: color.selected,
  success: color.successTint,
  warning: color.warningTint,
  danger: color.dangerTint,
};

/** The style for stale content. It is greyed instead of faded, which keeps it readable. */
export const STALE = { filter: 'grayscale(1)', color: color.muted, '--dsc-text': color.muted } as const;
