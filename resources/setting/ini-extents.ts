// The ways in which an INI value goes on over several lines.
import { skip } from '#shared/text/edit/lines';
import { nextLine, type TextLine } from '../disk/text-lines';
import { indentOf, isBlank, isComment, isHeader, type EntryHead, type Extent, type ValueForm } from './ini-syntax';

/** What git reads as a value, up to its comment or its end. */
export const GIT_VALUE = /(?:[^"\\;#\r\n]+|\\(?:\r\n|[^])?|"(?:[^"\\\r\n]+|\\(?:\r\n|[^])?)*"?)*/y;

/** A name and a separator. An option such as `--port=80`, a URL and a requirement such as `tox>=4` are none. */
const ASSIGNMENT = /^\s*[^\s=:<>!~-][^=:<>!~]*(?:=(?!=)|:(?:\s|$))/;

/** Whether the line would make sense as an entry or a header. */
export const standsAlone = (line: string): boolean => ASSIGNMENT.test(line) || isHeader(line);

/** Of two backslashes, the first escapes the second. */
export function endsInBackslash(line: string): boolean {
  let count = 0;
  while (line[line.length - 1 - count] === '\\') count++;
  return count % 2 === 1;
}

const endsInWindowsFolder = (line: string): boolean =>
  /\S\\$/.test(line) && /\b[a-z]:\\|%\w+%\\|\\[\p{L}\d_$.]/iu.test(line);

function lineAfter(text: string, from: TextLine, isSkipped: (line: string) => boolean): TextLine | undefined {
  let line = nextLine(text, from);
  while (line && isSkipped(line.text)) line = nextLine(text, line);
  return line;
}

function lineHolding(text: string, from: TextLine, offset: number): TextLine {
  let line = from;
  for (let next; line.end < offset && (next = nextLine(text, line));) line = next;
  return line;
}

const holdsNothing = (line: string): boolean => isBlank(line) || isComment(line);
const isDeeper = (line: TextLine, { indent }: EntryHead): boolean => indentOf(line.text).length > indent.length;

/** As in systemd: a backslash joins the next line that is not a comment. */
export function byBackslash(text: string, { line }: EntryHead): Extent | undefined {
  if (!endsInBackslash(line.text)) return undefined;
  for (let last = line; ;) {
    const next = lineAfter(text, last, isComment);
    if (!next || isBlank(next.text)) return { last, form: 'backslash', isOpen: true };
    if (!endsInBackslash(next.text)) return { last: next, form: 'backslash' };
    last = next;
  }
}

/** As in git: a backslash joins the very next line, unless the backslash is in a comment. */
export function byGitEscape(text: string, { line, rest }: EntryHead): Extent | undefined {
  if (!endsInBackslash(rest)) return undefined;
  const end = skip(GIT_VALUE, text, line.end - rest.length);
  const last = lineHolding(text, line, end);
  return { last, form: 'backslash', isOpen: end >= last.end && endsInBackslash(last.text) };
}

/** As in Python: every line that is indented further, past blank lines and comments. */
export function byIndentation(text: string, head: EntryHead): Extent | undefined {
  let last = head.line;
  for (let next; (next = lineAfter(text, last, holdsNothing)) && isDeeper(next, head);) last = next;
  return last === head.line ? undefined : { last, form: 'indented' };
}

/** The offset of the quote that closes the one at `open`, or -1. For PHP, `"C:\"` at the end of a line is closed. */
export function closingQuote(text: string, open: number): number {
  if (text[open] === "'") return text.indexOf("'", open + 1);
  if (text[open] !== '"') return -1;
  const end = skip(/(?:[^"\\]+|\\(?!"(?:[\r\n]|$))[^]|\\)*/y, text, open + 1);
  return end < text.length ? end : -1;
}

/** As in PHP: up to the closing quote. Double quotes may follow other text, as in `ROOT "/lib"`. */
export function byQuotes(text: string, { line, rest }: EntryHead): Extent | undefined {
  const open = rest.search(/^'|[";]/);
  const close = open < 0 ? -1 : closingQuote(text, line.end - rest.length + open);
  if (close < line.end) return undefined;
  const last = lineHolding(text, line, close);
  return holdsNothing(text.slice(close + 1, last.end)) ? { last, form: 'quoted' } : undefined;
}

const mayBelongTo = ({ line }: EntryHead, other: TextLine, until: number) => ({
  reason: `Line ${other.number} may be a part of the value on line ${line.number}, or stand by itself.`,
  until,
});

function byLikelyQuotes(text: string, head: EntryHead): Extent | undefined {
  const { line, rest } = head;
  if (!/^["']/.test(rest) || rest.includes(rest.charAt(0), 1) || endsInBackslash(rest)) return undefined;
  const extent = byQuotes(text, head);
  if (!extent) return undefined;
  const { last } = extent;
  for (let inner = nextLine(text, line); inner && inner.start <= last.start; inner = nextLine(text, inner)) {
    if (standsAlone(inner.text) || (inner.start === last.start && isComment(inner.text))) {
      return { ...extent, ambiguity: mayBelongTo(head, inner, line.end) };
    }
  }
  return extent;
}

/** For a file whose dialect is not known: any of the forms, with an ambiguity where the lines do not settle it. */
export function byLikelyForm(text: string, head: EntryHead): Extent {
  const quoted = byLikelyQuotes(text, head);
  if (quoted) return quoted;
  let form: ValueForm = 'line';
  for (let last = head.line; ;) {
    const isOpen = endsInBackslash(last.text) && !endsInWindowsFolder(last.text);
    const next = lineAfter(text, last, isOpen ? isComment : holdsNothing);
    if (!next || isBlank(next.text)) return { last, form, isOpen };
    if (isOpen) {
      const isJoined = isDeeper(next, head) || (/[\s,]\\$/.test(last.text) && !standsAlone(next.text));
      if (!isJoined) return { last, form, isOpen, ambiguity: mayBelongTo(head, next, next.end) };
      if (form === 'line') form = 'backslash';
    } else {
      if (!isDeeper(next, head)) return { last, form };
      const startsBelow = head.rest === '';
      if (form !== 'indented' && standsAlone(next.text) && (head.indentsKeys || !startsBelow)) {
        if (head.indentsKeys && !startsBelow) return { last, form };
        return { last, form, ambiguity: mayBelongTo(head, next, (byIndentation(text, head)?.last ?? next).end) };
      }
      form = 'indented';
    }
    last = next;
  }
}
