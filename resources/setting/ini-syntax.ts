/** A key and its value, split into pieces from which the line can be rebuilt exactly. */
export interface IniEntry {
  readonly section: string;
  readonly index: number;
  /** More than 1 where the value goes on in lines that are indented further. */
  readonly lineCount: number;
  readonly indent: string;
  readonly key: string;
  /** With the spaces around it. Empty for a bare key. */
  readonly separator: string;
  /** The value, and any comment after it. */
  readonly rest: string;
}

export interface IniOutline {
  readonly entries: readonly IniEntry[];
  readonly headers: readonly { readonly section: string; readonly index: number }[];
}

const HEADER = /^\s*\[(.*?)\]\s*(?:[;#].*)?$/;
const COMMENT_OR_BLANK = /^\s*(?:[;#]|$)/;
const ENTRY = /^(\s*)(.*?)(?:(\s*=\s*|\s*:(?:\s+|$))(.*)|(\s+[;#].*|\s*))$/s;

export const isComment = (line = ''): boolean => /^\s*[;#]/.test(line);

function continues(line: string, index: number, entry: IniEntry): boolean {
  const isDeeper = line.length - line.trimStart().length > entry.indent.length;
  const isOpen = entry.rest.trim() === '' || !line.includes('=');
  return entry.separator !== '' && index === entry.index + entry.lineCount && isDeeper && isOpen;
}

/** INI has no standard. This reads what its dialects share, and never fails. */
export function outlineIni(lines: readonly string[]): IniOutline {
  const entries: IniEntry[] = [];
  const headers: { section: string; index: number }[] = [];
  for (const [index, line] of lines.entries()) {
    if (COMMENT_OR_BLANK.test(line)) continue;
    const [section, last] = [HEADER.exec(line)?.[1], entries.at(-1)];
    if (section !== undefined) {
      headers.push({ section: section.trim(), index });
    } else if (last && continues(line, index, last)) {
      entries[entries.length - 1] = { ...last, lineCount: last.lineCount + 1 };
    } else {
      const [, indent = '', key = '', separator = '', rest, afterBareKey = ''] = ENTRY.exec(line) ?? [];
      const place = { section: headers.at(-1)?.section ?? '', index, lineCount: 1 };
      entries.push({ ...place, indent, key, separator, rest: rest ?? afterBareKey });
    }
  }
  return { entries, headers };
}

/** Splits the text after the separator into the value, its quotes, and the trailing spaces and comment. */
export function splitValue({ separator, rest }: IniEntry): { quote: string; text: string; tail: string } {
  const [, quote, quoted = '', afterQuote = ''] = /^(["'])(.*?)\1(\s*(?:[;#].*)?)$/s.exec(rest) ?? [];
  if (quote !== undefined) return { quote, text: quoted, tail: afterQuote };
  // Right after the separator, `#` starts a comment only if a space follows: `#fff` and `#channel` are values.
  if (/\s$/.test(separator) && /^(?:;|#\s)/.test(rest)) return { quote: '', text: '', tail: ` ${rest}` };
  const [, text = '', tail = ''] = /^(.*?)(\s+[;#].*|\s*)$/s.exec(rest) ?? [];
  return { quote: '', text, tail };
}
