// How each INI dialect spells a value: its quotes, escapes and comments.
import { skip } from '#shared/text/edit/lines';
import { closingQuote, endsInBackslash, GIT_VALUE, standsAlone } from './ini-extents';
import { isComment, type IniEntry, type ValueForm } from './ini-syntax';

export interface IniValue {
  /** What the program reads. */
  readonly text: string;
  /** The quote around it, if any. */
  readonly quote: string;
  /** The spaces and the comment after it. */
  readonly tail: string;
  /** Whether a document means this value by another text, such as one with the quotes. */
  readonly isSpelt?: (text: string) => boolean;
}

/** How the value that is replaced was written. */
export interface ValueStyle {
  readonly quote: string;
  readonly form: ValueForm;
  /** The indentation of the lines after the first. */
  readonly margin: string;
}

export interface ValueSyntax {
  read(entry: IniEntry): IniValue;
  /** Ways to write the value, the best first. The caller takes one that reads back. */
  spell(value: string, style: ValueStyle): string[];
}

const withoutComments = (rest: string): string[] =>
  rest.split('\n').filter((line, index) => index === 0 || !isComment(line));

const withoutBackslash = (line: string): string => (endsInBackslash(line) ? line.slice(0, -1) : line);

const withMargin = (lines: readonly string[], margin: string): string =>
  lines.map((line, index) => (index === 0 || line === '' ? line : margin + line)).join('\n');

/** Joins lines with one space each. Inside quotes, where spaces count, all of them stay. */
function joinLines(lines: readonly string[]): string {
  let isQuoted = false;
  const parts = lines.map(withoutBackslash).map((line) => {
    const part = isQuoted ? line : line.trimStart();
    if (line.split('"').length % 2 === 0) isQuoted = !isQuoted;
    return isQuoted ? part : part.trimEnd();
  });
  return parts.join(' ').trim();
}

function readJoined({ rest }: IniEntry): IniValue {
  const lines = withoutComments(rest);
  const [text, exact] = [joinLines(lines), lines.map(withoutBackslash).join(' ').trim()];
  const isSpelt = (other: string): boolean =>
    other.includes('\n') ? joinLines(other.split('\n')) === text : other === exact;
  return { text, quote: '', tail: '', isSpelt };
}

/** Ends each line but the last in a backslash, unless the document has done so. */
function spellJoined(value: string, margin: string): string {
  const lines = value.split('\n');
  const ended = lines.map((line, index) => (index === lines.length - 1 || endsInBackslash(line) ? line : `${line} \\`));
  return ended.map((line, index) => (index === 0 || /^\s/.test(line) ? line : margin + line)).join('\n');
}

const indentedText = (rest: string): string =>
  withoutComments(rest)
    .map((line) => line.trim())
    .join('\n');

function splitAt(rest: string, comment: number): IniValue {
  const text = (comment < 0 ? rest : rest.slice(0, comment)).trimEnd();
  return { text, quote: '', tail: rest.slice(text.length) };
}

/** Splits the text after the separator into the value, its quotes, and the trailing spaces and comment. */
function splitValue(separator: string, rest: string): IniValue {
  const [, quote, text = '', tail = ''] = /^(["'])(.*?)\1(\s*(?:[;#].*)?)$/s.exec(rest) ?? [];
  if (quote !== undefined) return { quote, text, tail };
  // Right after the separator, `#` starts a comment only if a space follows: `#fff` and `#channel` are values.
  if (/\s$/.test(separator) && /^(?:;|#\s)/.test(rest)) return { quote: '', text: '', tail: ` ${rest}` };
  return splitAt(rest, rest.search(/\s[;#]/));
}

const inQuotes = (value: string, quotes: readonly string[]): string[] =>
  quotes.filter((quote) => quote !== '' && !value.includes(quote)).map((quote) => quote + value + quote);

/** What most programs accept. A document may give the value with its quotes, or with what looks like a comment. */
export const commonValues: ValueSyntax = {
  read(entry) {
    const { separator, rest, form } = entry;
    if (form === 'backslash') return readJoined(entry);
    if (form === 'indented') {
      const whole = indentedText(rest);
      const first = splitValue(separator, rest.slice(0, rest.indexOf('\n')));
      const text = first.quote + first.text + first.quote + whole.slice(whole.indexOf('\n'));
      return { text, quote: '', tail: first.tail, isSpelt: (other) => other === whole };
    }
    const value = splitValue(separator, rest);
    return { ...value, isSpelt: (other) => other === value.quote + value.text + value.quote || other === rest.trim() };
  },

  spell(value, { quote, form, margin }) {
    const lines = value.split('\n');
    if (lines.length === 1) return [...inQuotes(value, [quote]), value, ...inQuotes(value, ['"', "'"])];
    if (form === 'backslash' || lines.slice(0, -1).every((line) => line.endsWith(' \\'))) {
      return [spellJoined(value, margin)];
    }
    // A program without values of several lines would take such a line for a setting.
    if (form !== 'indented' && lines.slice(1).some(standsAlone)) return [];
    return quote === '' ? [withMargin(lines, margin)] : inQuotes(value, [quote]);
  },
};

/** Comments have lines of their own. Quotes are a part of the value, except around one variable. */
export const systemdValues: ValueSyntax = {
  read(entry) {
    if (entry.form === 'backslash') return readJoined(entry);
    const whole = entry.rest.trimEnd();
    if (entry.key !== 'Environment' || !/^"[^"]*"$/.test(whole)) return splitAt(entry.rest, -1);
    return { text: whole.slice(1, -1), quote: '"', tail: '', isSpelt: (other) => other === whole };
  },
  spell: (value, { quote, margin }) =>
    value.includes('\n') ? [spellJoined(value, margin)] : [...inQuotes(value, value === '' ? [] : [quote]), value],
};

/** Comments have lines of their own, and quotes are a part of the value. */
export const pythonValues: ValueSyntax = {
  read: ({ rest }) => ({ text: indentedText(rest), quote: '', tail: '' }),
  spell: (value, { margin }) => [withMargin(value.split('\n'), margin)],
};

const GIT_UNESCAPED: Partial<Record<string, string>> = { n: '\n', t: '\t', b: '\b', '\n': '' };
const GIT_ESCAPED: Partial<Record<string, string>> = { '\n': '\\n', '\t': '\\t', '\b': '\\b' };
const isWhollyQuoted = (text: string): boolean => /^"(?:[^"\\\n]|\\.)*"$/.test(text);

function unescapeGit(written: string): string {
  let [text, spaces, isQuoted] = ['', '', false];
  for (const [token] of written.matchAll(/\\[^]?|[^]/g)) {
    if (!isQuoted && /^[ \t]/.test(token)) {
      if (text !== '') spaces += ' ';
      continue;
    }
    if (token === '"') isQuoted = !isQuoted;
    const character = token.startsWith('\\') ? (GIT_UNESCAPED[token.slice(1)] ?? token.slice(1)) : token;
    text += spaces + (token === '"' ? '' : character);
    spaces = '';
  }
  return text;
}

export const gitValues: ValueSyntax = {
  read({ rest }) {
    const { text: written, tail } = splitAt(rest, skip(GIT_VALUE, rest, 0));
    const quote = isWhollyQuoted(written) ? '"' : '';
    return { text: unescapeGit(written), quote, tail, isSpelt: (other) => quote !== '' && other === written };
  },
  spell(value, { quote }) {
    if (isWhollyQuoted(value)) return [value];
    const escaped = value.replace(/["\\\n\t\b]/g, (character) => GIT_ESCAPED[character] ?? `\\${character}`);
    return [quote + escaped + quote, `"${escaped}"`];
  },
};

/** Unquoted, PHP takes these for operators, or refuses the file. `${NAME}` is left for it to expand. */
const PHP_SPECIAL = /[=|&~!^()"'\n]|\$(?!\{\w+\})/;
/** Such as `E_ALL & ~E_NOTICE`, or `ROOT "/lib"`. In quotes it would be mere text. */
const PHP_EXPRESSION = /^(?:[ |&~^()]*E_[A-Z_]+\b)+[ )]*$|^(?:[A-Z_]+ *)?"[^"\n]*"$|^'[^'\n]*'$/;

export const phpValues: ValueSyntax = {
  read({ rest }) {
    const close = closingQuote(rest, 0);
    const [quote, inner, tail] = [rest.charAt(0), rest.slice(1, close), rest.slice(close + 1)];
    if (close < 0 || !/^\s*(?:;|$)/.test(tail)) return splitAt(rest, skip(/(?:[^;"]+|"[^"]*")*/y, rest, 0));
    const text = quote === '"' ? inner.replace(/\\([\\"$])/g, '$1') : inner;
    return { text, quote, tail, isSpelt: (other) => other === quote + inner + quote };
  },
  spell(value, { quote }) {
    if (PHP_EXPRESSION.test(value)) return [value];
    const quoted = `"${value.replace(/"|\\(?=[\\"$]|$)|\$(?=\{(?!\w+\}))/g, '\\$&')}"`;
    if (quote === "'") return [...inQuotes(value, [quote]), quoted];
    return [...(quote === '' && !PHP_SPECIAL.test(value) ? [value] : []), quoted, ...inQuotes(value, ["'"])];
  },
};
