/** The ANSI codes that switch each text style on and off. */
const CODES = {
  bold: [1, 22],
  dim: [2, 22],
  red: [31, 39],
  green: [32, 39],
  yellow: [33, 39],
  blue: [34, 39],
  magenta: [35, 39],
  cyan: [36, 39],
} as const;

export type StyleName = keyof typeof CODES;
export type Style = Readonly<Record<StyleName, (text: string) => string>>;

function styleOf(paint: (text: string, on: number, off: number) => string): Style {
  const entries = Object.entries(CODES).map(([name, [on, off]]) => [name, (text: string) => paint(text, on, off)]);
  return Object.fromEntries(entries) as Style;
}

export const COLOURED = styleOf((text, on, off) => `\u001b[${on}m${text}\u001b[${off}m`);
export const PLAIN = styleOf((text) => text);

// Control characters can move the cursor or rewrite the screen, and bidirectional marks can reorder the text.
const UNSAFE = /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Escapes the control characters in untrusted text, except tabs and line feeds, so a terminal cannot act on them. */
export const printable = (text: string): string =>
  text.replace(UNSAFE, (character) => ('\t\n'.includes(character) ? character : escaped(character)));

/** Like `printable`, and also joins the lines into one. */
export const printableLine = (text: string): string => printable(text.replace(/\s*[\t\r\n]\s*/g, ' '));
