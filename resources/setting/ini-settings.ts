import { failure } from '#shared/problem/failure';
import { refusal } from '#shared/problem/refusal';
import { formatJson } from '#shared/value/json';
import { describeKind, isList, isMap, type Value } from '#shared/value/value';
import { TextLines } from '../disk/text-lines';
import { iniFormat } from './ini-format';
import { isComment, outlineIni, splitValue, type IniEntry, type IniOutline } from './ini-syntax';
import { newValue } from './new-value';
import type { SettingsPart, SettingState } from './setting';

/** Validates the section and key, so that neither could be parsed back as a comment, a header or a value. */
function namesOf({ section = '', key }: SettingState): { section: string; key: string } {
  if (typeof key !== 'string') throw failure('invalid', "In INI the 'key' is text, and its section is 'section'.");
  if (/^[\s;#[]|[=\r\n]|:(?:\s|$)|\s(?:[;#]|$)/.test(key)) {
    throw failure('invalid', "An INI 'key' cannot hold '=', ': ' or a line break, or look like a comment or a header.");
  }
  if (/[[\]]/.test(section)) throw failure('invalid', "An INI 'section' cannot hold brackets.");
  return { section: section.trim(), key };
}

/** The INI text of a value. Null means a key with no value. */
function textOf(value: Value): string | null {
  if (isList(value) || isMap(value)) throw failure('invalid', `An INI 'value' cannot be ${describeKind(value)}.`);
  if (typeof value !== 'string') return value === null ? null : formatJson(value);
  if (/[\r\n]/.test(value)) throw failure('invalid', "An INI 'value' cannot hold a line break.");
  return value;
}

/** Section names ignore case, as in most programs, except for a quoted subsection, as in git. */
const sameSection = (left: string, right: string): boolean =>
  left.replace(/^[^"]*/, (name) => name.toLowerCase()) === right.replace(/^[^"]*/, (name) => name.toLowerCase());

/** Finds a key's entries. Case is ignored within a section, but not outside one, as in a file of variables. */
function entriesFor({ entries }: IniOutline, desired: SettingState): IniEntry[] {
  const { section, key } = namesOf(desired);
  const isAlike = (name: string): boolean => (section === '' ? name === key : name.toLowerCase() === key.toLowerCase());
  const alike = entries.filter((entry) => sameSection(entry.section, section) && isAlike(entry.key));
  const exact = alike.filter((entry) => entry.key === key);
  return exact.length > 0 && desired._exist !== false ? exact : alike;
}

function valueOf(entry: IniEntry, lines: readonly string[], { value }: SettingState): Value {
  if (entry.separator === '') return null;
  const { quote, text } = splitValue(entry);
  const more = lines.slice(entry.index + 1, entry.index + entry.lineCount).map((line) => line.trim());
  if (more.length > 0) return [text, ...more].join('\n');
  // The desired value may itself have quotes, or what looks like a comment.
  const wanted = value === undefined ? null : textOf(value);
  const isWanted = wanted !== null && [text, quote + text + quote, entry.rest.trim()].includes(wanted);
  return isWanted ? (value ?? null) : text;
}

/** Spaces at the ends of a value survive only inside quotes. */
function quoteFor(value: string): string {
  if (value === value.trim()) return '';
  const quote = ['"', "'"].find((mark) => !value.includes(mark));
  if (quote) return quote;
  throw failure('invalid', "An INI 'value' with a space at either end cannot hold both kinds of quotes.");
}

function readsAs(line: string, value: string): boolean {
  const [entry] = outlineIni([line]).entries;
  if (!entry) return false;
  const { quote, text } = splitValue(entry);
  return value === text || value === quote + text + quote;
}

function lineFor(entry: IniEntry, usualSeparator: string, value: string | null): string {
  const { indent, key } = entry;
  const old = splitValue(entry);
  if (value === null) return indent + key + old.tail;
  const kept = value.includes(old.quote) ? '' : old.quote;
  const quote = kept || quoteFor(value);
  const separator = entry.separator.replace(/(?<=:|\s=)$/, value === '' ? '' : ' ') || usualSeparator;
  const line = indent + key + separator + quote + value + quote;
  // Keep the trailing comment if the value still parses correctly, adding spaces around `;` or `#` if needed.
  const tails = [old.tail, old.tail.replace(/^\s*([;#])\s*/, ' $1 ')];
  return line + (tails.find((tail) => readsAs(line + tail, value)) ?? '');
}

/** Adds a key after the last one in its section, with the same indentation. */
function add(file: TextLines, outline: IniOutline, desired: SettingState, separator: string, value: string | null) {
  const { lines } = file;
  const { section, key } = namesOf(desired);
  const neighbour = outline.entries.findLast((entry) => sameSection(entry.section, section));
  const indent = (neighbour ?? (section === '' ? undefined : outline.entries.at(-1)))?.indent ?? '';
  const line = lineFor({ section, index: 0, lineCount: 1, indent, key, separator, rest: '' }, separator, value);
  const header = outline.headers.findLast((each) => sameSection(each.section, section));
  if (neighbour) {
    file.splice(neighbour.index + neighbour.lineCount, 0, [line]);
  } else if (header) {
    file.splice(header.index + 1, 0, [line]);
  } else if (section !== '') {
    file.splice(lines.length, 0, [...(lines.at(-1)?.trim() ? [''] : []), `[${section}]`, line]);
  } else {
    let index = outline.headers[0]?.index ?? lines.length;
    while (index < lines.length && isComment(lines[index - 1])) index--;
    file.splice(index, 0, [line]);
  }
}

function edited(text: string, desired: SettingState, path: string): string {
  const file = new TextLines(text);
  const outline = outlineIni(file.lines);
  const entries = entriesFor(outline, desired);
  if (desired._exist === false) {
    if (new Set(entries.map(({ key }) => key)).size > 1) {
      throw refusal(`'${path}' has the key in spellings that differ by case, which may be different settings.`);
    }
    for (const { index, lineCount } of entries.reverse()) file.splice(index, lineCount);
    return file.toString();
  }
  const value = textOf(newValue(desired, path));
  const sample = outline.entries.findLast((entry) => entry.separator !== '' && entry.rest !== '');
  const separator = sample?.separator.replace(/\s+/g, ' ') ?? '=';
  const entry = entries.at(-1);
  if (entry) {
    if (entry.lineCount > 1) file.splice(entry.index + 1, entry.lineCount - 1);
    file.replace(entry.index, lineFor(entry, separator, value));
  } else {
    add(file, outline, desired, separator, value);
  }
  return file.toString();
}

/** Every other setting, in a form that can be compared. */
function othersIn(text: string, desired: SettingState): string {
  const outline = outlineIni(new TextLines(text).lines);
  const own = entriesFor(outline, desired);
  const others = outline.entries.filter((entry) => !own.includes(entry));
  return others.map(({ section, key, lineCount }) => `${section} ${key} ${lineCount}`).join('\n');
}

export const iniSettings: SettingsPart = {
  format: () => iniFormat,

  find(text, desired) {
    const { lines } = new TextLines(text);
    const entry = entriesFor(outlineIni(lines), desired).at(-1);
    return entry && { value: valueOf(entry, lines, desired) };
  },

  change(text, desired, path) {
    const result = edited(text, desired, path);
    if (othersIn(result, desired) === othersIn(text, desired)) return result;
    throw refusal(
      `Cannot change '${namesOf(desired).key}' in '${path}': an indented line near it would then read as a part of a value.`,
      'Indent the keys of its section alike.',
    );
  },
};
