import { nextLine, type TextLine } from '../disk/text-lines';

/** How a value goes on after its first line, if it does. */
export type ValueForm = 'line' | 'backslash' | 'indented' | 'quoted';

/** Something that programs read in different ways, so that only the dialect could settle it. */
export interface Ambiguity {
  /** A sentence that names the line. */
  readonly reason: string;
  /** The entries that start before this offset are affected. */
  readonly until: number;
}

/** The first line of an entry. */
export interface EntryHead {
  readonly line: TextLine;
  readonly indent: string;
  /** What follows the separator. */
  readonly rest: string;
  /** Whether the file has so far shown that it indents its keys. */
  readonly indentsKeys: boolean;
}

/** How far a value reaches. */
export interface Extent {
  readonly last: TextLine;
  readonly form: ValueForm;
  /** It ends in a backslash, which would join a line that is added right after it. */
  readonly isOpen?: boolean;
  readonly ambiguity?: Ambiguity;
}

export interface IniGrammar {
  /** Matches the character that ends a key. */
  readonly separator: RegExp;
  /** Gives nothing for a value of one line. */
  extentOf(text: string, head: EntryHead): Extent | undefined;
}

export interface IniHeader extends Omit<TextLine, 'text'> {
  readonly kind: 'header';
  readonly section: string;
}

/** A key and its value, in pieces from which it can be rebuilt exactly. Its `number` is that of its first line. */
export interface IniEntry extends Omit<TextLine, 'text'> {
  readonly kind: 'entry';
  readonly section: string;
  readonly indent: string;
  readonly key: string;
  /** With the spaces around it. Empty for a bare key. */
  readonly separator: string;
  /** The value as it is written, with its comments. Its lines end in `\n`. */
  readonly rest: string;
  readonly form: ValueForm;
  readonly isOpen?: boolean;
  /** Why it may not be the entry that it seems to be. */
  readonly ambiguity?: string;
}

const HEADER = /^\s*\[(.*?)\]\s*(?:[;#].*)?$/s;
/** git allows an entry on the line of a header, and Python ignores whatever is there. */
const HEADER_BEFORE_TEXT = /^\s*\[([^\]]*)\](?!\s*[=:[])/;

export const isHeader = (line: string): boolean => HEADER.test(line);
export const isComment = (line: string): boolean => /^\s*[;#]/.test(line);
export const isBlank = (line: string): boolean => !/\S/.test(line);
export const indentOf = (line: string): string => line.slice(0, line.length - line.trimStart().length);

/** Splits a line that has no indentation. */
function splitEntry(line: string, grammar: IniGrammar): Pick<IniEntry, 'key' | 'separator' | 'rest'> {
  const at = line.search(grammar.separator);
  const name = at < 0 ? line : line.slice(0, at);
  const comment = name.search(/\s[;#]/);
  const key = (comment < 0 ? name : name.slice(0, comment)).trimEnd();
  const rest = at < 0 || comment >= 0 ? line.slice(key.length) : line.slice(at + 1).trimStart();
  return { key, separator: line.slice(key.length, line.length - rest.length), rest };
}

/** Gives the headers and entries in order. It never fails, and holds only the one that it is at. */
export function* scanIni(text: string, grammar: IniGrammar): Generator<IniHeader | IniEntry, undefined> {
  let section = '';
  let indentsKeys = false;
  let unsettled: Ambiguity | undefined;
  for (let line = nextLine(text); line; line = nextLine(text, line)) {
    const { number, start } = line;
    let content = line.text.trimStart();
    if (content === '' || isComment(content)) continue;
    const indent = line.text.slice(0, line.text.length - content.length);

    const header = content.startsWith('[') && (HEADER.exec(content) ?? HEADER_BEFORE_TEXT.exec(content));
    if (header) {
      section = header[1]?.trim() ?? '';
      yield { kind: 'header', section, number, start, end: line.end, next: line.next };
      content = content.slice(header[0].length).trimStart();
      if (content === '') continue;
      unsettled = { reason: `Line ${number} has both a header and a key.`, until: line.end };
    }

    const { key, separator, rest: first } = splitEntry(content, grammar);
    const inherited = unsettled && start < unsettled.until ? unsettled : undefined;
    indentsKeys ||= indent !== '' && !inherited;
    const head: EntryHead = { line, indent, rest: first, indentsKeys };
    const extent: Extent | undefined = separator === '' ? undefined : grammar.extentOf(text, head);
    if (extent?.ambiguity && extent.ambiguity.until > (inherited?.until ?? 0)) unsettled = extent.ambiguity;
    const ambiguity = (inherited ?? extent?.ambiguity)?.reason;
    const { last, form, isOpen }: Extent = extent ?? { last: line, form: 'line' };
    const rest = last === line ? first : first + text.slice(line.end, last.end).replace(/\r\n?/g, '\n');
    const { end, next } = last;
    yield { kind: 'entry', section, number, start, end, next, indent, key, separator, rest, form, isOpen, ambiguity };
    line = last;
  }
}
