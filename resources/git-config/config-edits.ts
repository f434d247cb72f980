// Changes the values of one setting in the text of a git configuration file, and leaves every other byte as it is.
import type { TextEdit } from '#shared/problem/diagnostic';
import { applyEdits, inserting, replacing } from '#shared/text/edit/text-edits';
import {
  afterLineBreak,
  entriesIn,
  normalizeName,
  parseConfig,
  type ConfigEntry,
  type ConfigSection,
  type ConfigValue,
} from './config-syntax';

const BLANK = /^\ufeff?[ \t\r\n]*$/;

/** To git, a carriage return alone is a space. */
const lineBreakOf = (text: string): string => /\r?\n/.exec(text)?.[0] ?? '\n';

const startOfLine = (text: string, at: number): number =>
  text.lastIndexOf('\n', at) + 1 || (text.startsWith('\ufeff') ? 1 : 0);

function quoted(value: string): string {
  const escaped = value.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n').replaceAll('\t', '\\t');
  return /^ | $|^$|[;#\r]/.test(value) ? `"${escaped}"` : escaped;
}

function entryText(name: string, value: ConfigValue): string {
  const key = name.slice(name.lastIndexOf('.') + 1);
  return value === true ? key : `${key} = ${quoted(value)}`;
}

function headerText(name: string): string {
  const [section = '', ...subsection] = name.split('.').slice(0, -1);
  return subsection.length > 0 ? `[${section} "${subsection.join('.').replace(/["\\]/g, '\\$&')}"]` : `[${section}]`;
}

function indentOf(text: string, entry: ConfigEntry | undefined): string {
  const lead = entry && text.slice(startOfLine(text, entry.start), entry.start);
  return lead !== undefined && /^[ \t]*$/.test(lead) ? lead : '\t';
}

/** `at` is the start of a line, or the end of the text. */
function insertLines(text: string, at: number, lines: readonly string[], previous?: ConfigEntry): TextEdit {
  const lineBreak = lineBreakOf(text);
  const endOfLine = /(?:^\ufeff?|\n)$/.test(text.slice(Math.max(at - 2, 0), at)) ? '' : lineBreak;
  const endOfValue = previous?.isContinued ? lineBreak : '';
  return inserting(at, endOfLine + endOfValue + lines.map((line) => line + lineBreak).join(''));
}

/** The whole line goes, unless a header or a comment shares it. */
function removeRange(text: string, start: number, end: number): TextEdit {
  const [lineStart, lineEnd] = [startOfLine(text, start), afterLineBreak(text, end)];
  const isAlone = BLANK.test(text.slice(lineStart, start) + text.slice(end, lineEnd));
  return isAlone ? replacing(lineStart, lineEnd, '') : replacing(start, end, '');
}

function replaceValue(text: string, entry: ConfigEntry, value: ConfigValue): TextEdit {
  const { keyEnd, valueStart, end, lineEnd } = entry;
  if (value !== true) return replacing(valueStart, end, (entry.value === true ? ' = ' : '') + quoted(value));
  // No comment may follow a name that has no value.
  return replacing(keyEnd, end, /^[ \t]*(?:\r?\n)?$/.test(text.slice(end, lineEnd)) ? '' : lineBreakOf(text));
}

/** Removes the entries, and as git does, the header of a section in which nothing at all is left. */
function removeEntries(text: string, sections: readonly ConfigSection[], removed: readonly ConfigEntry[]): TextEdit[] {
  return sections.flatMap(({ prefix, start, headerEnd, entries }, index) => {
    const gone = entries.filter((entry) => removed.includes(entry));
    const last = gone.at(-1);
    if (!last) return [];
    const body = text.slice(0, sections[index + 1]?.start);
    const cuts = gone.map((entry) => replacing(entry.start, entry.end, ''));
    const isEmptied = prefix !== '' && BLANK.test(applyEdits(body, cuts).slice(headerEnd));
    return isEmptied ? removeRange(text, start, last.end) : gone.map((it) => removeRange(text, it.start, it.end));
  });
}

/**
 * Adds values at the end of the last section that fits the name, or else in a new section.
 *
 * @param notBefore The lowest offset for them, so that they come after an include.
 */
export function addValues(text: string, name: string, values: readonly ConfigValue[], notBefore = 0): string {
  if (values.length === 0) return text;
  const sections = parseConfig(text);
  const index = sections.findLastIndex(({ prefix }) => prefix === normalizeName(name).replace(/[^.]+$/, ''));
  const [section, next] = index < 0 ? [] : [sections[index], sections[index + 1]];
  const last = section?.entries.at(-1);
  const lines = values.map((value) => indentOf(text, last) + entryText(name, value));
  if (section) {
    const at = last?.lineEnd ?? (section.prefix === '' ? section.start : afterLineBreak(text, section.headerEnd));
    const fits = at >= notBefore && at <= (next?.start ?? at);
    if (fits) return applyEdits(text, [insertLines(text, at, lines, last)]);
  }
  return applyEdits(text, [insertLines(text, text.length, [headerText(name), ...lines], entriesIn(sections).at(-1))]);
}

/** Gives the setting exactly these values. A line whose value stays is not touched. No values remove the setting. */
export function setValues(text: string, name: string, values: readonly ConfigValue[], notBefore = 0): string {
  const sections = parseConfig(text);
  const entries = entriesIn(sections).filter((entry) => entry.name === normalizeName(name));
  const [first] = entries;
  if (!first) return addValues(text, name, values, notBefore);

  // Work from the end, so that a single value takes the place of the one that counts.
  const wanted = [...values];
  const edits: TextEdit[] = [];
  const removed: ConfigEntry[] = [];
  for (const [index, entry] of [...entries.entries()].reverse()) {
    const last = wanted.at(-1);
    const isKeptEarlier = last !== entry.value && entries.slice(0, index).some(({ value }) => value === last);
    if (last === undefined || isKeptEarlier) {
      removed.push(entry);
      continue;
    }
    const position = wanted.lastIndexOf(entry.value);
    const [value = last, ...added] = wanted.splice(position < 0 ? wanted.length - 1 : position);
    if (value !== entry.value) edits.push(replaceValue(text, entry, value));
    const lines = added.map((each) => indentOf(text, entry) + entryText(name, each));
    if (lines.length > 0) edits.push(insertLines(text, entry.lineEnd, lines, entry));
  }
  const leading = wanted.map((value) => entryText(name, value) + lineBreakOf(text) + indentOf(text, first));
  if (leading.length > 0) edits.push(inserting(first.start, leading.join('')));
  return applyEdits(text, [...edits, ...removeEntries(text, sections, removed)]);
}
