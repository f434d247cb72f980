// Between the values of a document and the entries of an INI file.
import { failure } from '#shared/problem/failure';
import { readableText } from '#shared/text/stray-bytes';
import { formatJson } from '#shared/value/json';
import { describeKind, isList, isMap, type Value } from '#shared/value/value';
import { DIALECTS, type IniDialect } from './ini-dialects';
import { formatEntry, type EntryModel, type WantedEntry } from './ini-key';
import { isComment, scanIni, type IniEntry } from './ini-syntax';

export const DIALECT_HINT = `Set 'dialect' to say how the file's program reads it: ${Object.keys(DIALECTS).join(', ')}.`;

/** The INI text of a value. Null means a key with no value. A YAML block's last line break is no part of it. */
export function textOf(value: Value): string | null {
  if (isList(value) || isMap(value)) {
    throw failure('invalid', `An INI 'value', or an item of one, cannot be ${describeKind(value)}.`);
  }
  if (typeof value !== 'string') return value === null ? null : formatJson(value);
  return value.replace(/\r\n?/g, '\n').replace(/\n$/, '');
}

export const valueOf = (entry: IniEntry, { values }: IniDialect): string | null =>
  entry.separator === '' ? null : readableText(values.read(entry).text);

export function holds(entry: IniEntry, text: string | null, { values }: IniDialect): boolean {
  if (text === null || entry.separator === '') return text === null && entry.separator === '';
  const value = values.read({ ...entry, rest: readableText(entry.rest) });
  return value.text === text || value.isSpelt?.(text) === true;
}

/** The comment after the value, and those among its lines. */
export function commentsOf(entry: IniEntry, { values }: IniDialect): string[] {
  const lines = entry.form === 'quoted' ? [] : entry.rest.split('\n').slice(1).filter(isComment);
  const tail = entry.separator === '' ? entry.rest : values.read(entry).tail;
  return [...new Set([tail, ...lines].map((comment) => comment.trim()))].filter((comment) => comment !== '');
}

function writeEntry(model: EntryModel, text: string | null, dialect: IniDialect): string {
  const { indent, key, replaced } = model;
  const old =
    replaced && (replaced.separator === '' ? { quote: '', tail: replaced.rest } : dialect.values.read(replaced));
  const { quote = '', tail = '' } = old ?? {};
  if (text === null) return indent + key + tail.replace(/^(?=[;#])/, ' ');

  const oldMargin = /\n([ \t]+)[^\s;#]/.exec(replaced?.rest ?? '')?.[1] ?? '';
  const margin = oldMargin.length > indent.length ? oldMargin : `${indent}    `;
  const readsBack = (written: string, ending: string): boolean => {
    const [entry, ...more] = scanIni(written + ending, dialect);
    if (entry?.kind !== 'entry' || more.length > 0 || entry.ambiguity !== undefined) return false;
    if (entry.isOpen && entry.form !== 'line') return false;
    return entry.end === (written + ending).length && holds(entry, text, dialect);
  };
  // In `a:b=c` the key could be `a:b`.
  const separator = model.separator === ':' && text.includes('=') ? ': ' : model.separator;
  for (const rest of dialect.values.spell(text, { quote, margin, form: replaced?.form ?? 'line' })) {
    const written = formatEntry({ ...model, separator }, rest);
    if (!readsBack(written, '')) continue;
    // Keep the trailing comment if the value still reads back, with spaces around its `;` or `#` if it needs them.
    return written + ([tail, tail.replace(/^\s*([;#])\s*/, ' $1 ')].find((each) => readsBack(written, each)) ?? '');
  }
  const cause = text.includes('\n')
    ? 'one of its lines would lose its spaces or its last backslash, or read as a comment, a key or a header'
    : 'no quotes would keep a space or a backslash at its ends';
  throw failure('invalid', `This INI file cannot hold the 'value': ${cause}.`, {
    hint: dialect.name ? undefined : DIALECT_HINT,
  });
}

export const entryFor = (text: string | null, dialect: IniDialect): WantedEntry => ({
  isIn: (entry) => holds(entry, text, dialect),
  write: (model) => writeEntry(model, text, dialect),
});
