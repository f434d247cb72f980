// Reads the text of a git configuration file by the rules of git-config(1), and keeps the place of each part.
import { refusal } from '#shared/problem/refusal';

/** A name without `=` has the value `true`, which differs from the text 'true' only in its spelling. */
export type ConfigValue = string | true;

export interface ConfigEntry {
  /** As `git config --list` prints it. */
  readonly name: string;
  readonly value: ConfigValue;
  readonly line: number;
  readonly start: number;
  readonly keyEnd: number;
  readonly valueStart: number;
  /** Before the spaces and the comment that may follow the value. */
  readonly end: number;
  /** After the line break of its last line. */
  readonly lineEnd: number;
  /** Its last line ends in a backslash, so a line that is added to the file would become a part of it. */
  readonly isContinued: boolean;
}

export interface ConfigSection {
  /** What the names of its entries start with, such as `remote.origin.`. Empty for entries above the first header. */
  readonly prefix: string;
  readonly start: number;
  readonly headerEnd: number;
  readonly entries: ConfigEntry[];
}

const SPACE_OR_COMMENT = /[ \t\r\n]+|[#;][^\n]*/y;
const HEADER = /\[(?:([A-Za-z\d.-]+)|([A-Za-z\d.-]*)[ \t\r]+"((?:[^"\\\n]|\\[^\n])*)")\]/y;
const KEY = /([A-Za-z][A-Za-z\d-]*)[ \t]*(?:(=)[ \t]*|(?=\r?\n|$))/y;
const ESCAPES: Readonly<Record<string, string>> = { t: '\t', b: '\b', n: '\n', '\\': '\\', '"': '"' };

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** The offset after the line break that follows `at`, or the end of the text. */
export const afterLineBreak = (text: string, at: number): number => text.indexOf('\n', at) + 1 || text.length;

/** Gives nothing for an unknown escape, or for a quote that is not closed. */
function readValue(text: string, start: number): Pick<ConfigEntry, 'value' | 'end' | 'isContinued'> | undefined {
  let [value, spaces, end, isQuoted, isContinued] = ['', '', start, false, false];
  for (let at = start; at < text.length && text[at] !== '\n'; at++) {
    const character = text.charAt(at);
    if (!isQuoted && (character === '#' || character === ';')) break;
    if (!isQuoted && ' \t\r'.includes(character)) {
      if (value !== '') spaces += ' ';
      continue;
    }
    [value, spaces] = [value + spaces, ''];
    if (character === '"') {
      isQuoted = !isQuoted;
    } else if (character === '\\') {
      at += text.startsWith('\r\n', at + 1) ? 2 : 1;
      const escaped = (text[at] ?? '\n') === '\n' ? '' : ESCAPES[text.charAt(at)];
      if (escaped === undefined) return undefined;
      value += escaped;
      isContinued = escaped === '' && at + 1 >= text.length;
    } else {
      value += character;
    }
    end = Math.min(at + 1, text.length);
  }
  return isQuoted ? undefined : { value, end, isContinued };
}

function prefixOf([, plain, section = '', subsection = '']: RegExpExecArray): string {
  if (plain !== undefined) return `${plain.toLowerCase()}.`;
  return `${section.toLowerCase()}.${subsection.replace(/\\([^])/g, '$1')}.`;
}

function readEntry(text: string, start: number, prefix: string, line: number): ConfigEntry | undefined {
  const [lead, key = '', equalsSign] = matchAt(KEY, text, start) ?? [];
  if (lead === undefined) return undefined;
  const keyEnd = start + key.length;
  const valueStart = equalsSign ? start + lead.length : keyEnd;
  const rest = equalsSign ? readValue(text, valueStart) : { value: true as const, end: keyEnd, isContinued: false };
  const name = prefix + key.toLowerCase();
  return rest && { name, line, start, keyEnd, valueStart, ...rest, lineEnd: afterLineBreak(text, rest.end) };
}

/**
 * The sections in order, after one without a header. It refuses what git refuses.
 *
 * @param subject What to call the file in a message. The line is not quoted, as it may hold a credential.
 */
export function parseConfig(text: string, subject = 'the file'): ConfigSection[] {
  let at = text.startsWith('\ufeff') ? 1 : 0;
  let section: ConfigSection = { prefix: '', start: at, headerEnd: at, entries: [] };
  const sections = [section];
  for (let line = 1; at < text.length;) {
    const start = at;
    const skipped = matchAt(SPACE_OR_COMMENT, text, at);
    const header = matchAt(HEADER, text, at);
    if (skipped) {
      at += skipped[0].length;
    } else if (header) {
      at += header[0].length;
      section = { prefix: prefixOf(header), start, headerEnd: at, entries: [] };
      sections.push(section);
    } else {
      const entry = readEntry(text, at, section.prefix, line);
      if (!entry) throw refusal(`Line ${line} of ${subject} is not valid in a git configuration.`);
      section.entries.push(entry);
      at = entry.end;
    }
    line += text.slice(start, at).split('\n').length - 1;
  }
  return sections;
}

export const entriesIn = (sections: readonly ConfigSection[]): ConfigEntry[] =>
  sections.flatMap(({ entries }) => entries);

/** The section and the key are lower-cased, and the subsection keeps its case. */
export const normalizeName = (name: string): string => name.replace(/^[^.]+|[^.]+$/g, (part) => part.toLowerCase());
