import { applyEdits } from '#shared/text/edit/text-edits';
import { readableText } from '#shared/text/stray-bytes';
import { asMap, isList, type Path, type Value } from '#shared/value/value';
import type { TextFormat } from '../disk/text-format';
import { insertingLines, removingLines } from '../disk/text-lines';
import { DIALECTS, UNKNOWN_DIALECT, type IniDialect } from './ini-dialects';
import { formatEntry, IniKey, type WantedEntry } from './ini-key';
import { scanIni, type IniEntry } from './ini-syntax';

type Sections = Map<string, Map<string, (string | null)[]>>;

/** The value as it is written, since only the program knows whether its quotes and comments are a part of it. */
const writtenValue = ({ separator, rest }: IniEntry): string | null => (separator === '' ? null : rest.trimEnd());

function readSections(text: string, dialect: IniDialect): Sections {
  let keys = new Map<string, (string | null)[]>();
  const sections: Sections = new Map([['', keys]]);
  for (const item of scanIni(text, dialect)) {
    if (item.kind === 'header') {
      keys = sections.get(item.section) ?? new Map<string, (string | null)[]>();
      sections.set(item.section, keys);
    } else if (!keys.get(item.key)?.push(writtenValue(item))) {
      keys.set(item.key, [writtenValue(item)]);
    }
  }
  return sections;
}

const entryWith = (value: Value): WantedEntry => ({
  isIn: (entry) => writtenValue(entry) === value,
  write: (model) => (typeof value === 'string' ? formatEntry(model, value) : model.indent + model.key),
});

function writeKey(text: string, dialect: IniDialect, path: Path, value: Value | undefined): string {
  const [section = '', name = '', index] = path;
  const exactly = { ...dialect, foldSection: readableText, foldKey: readableText };
  const key = new IniKey(text, exactly, String(section), String(name));
  const entries = typeof index === 'number' ? key.entries.slice(index, index + 1) : key.entries;
  const values = value === undefined ? [] : isList(value) ? value : [value];
  return applyEdits(text, key.replace(entries, values.map(entryWith)));
}

function write(text: string, dialect: IniDialect, path: Path, value: Value | undefined): string {
  if (path.length > 1) return writeKey(text, dialect, path, value);

  const [section] = path.map(String);
  const sections = readSections(text, dialect);
  const old = section === undefined ? sections : sections.get(section);
  let result = text;
  for (const name of new Set([...(old?.keys() ?? []), ...asMap(value).keys()])) {
    result = write(result, dialect, [...path, name], asMap(value).get(name));
  }
  if (!section) return result;
  const headers = [...scanIni(result, dialect)].filter((item) => item.kind === 'header' && item.section === section);
  if (value === undefined) return applyEdits(result, headers.map(removingLines));
  return headers.length > 0 ? result : applyEdits(result, [insertingLines(result, result.length, [`[${section}]`])]);
}

/** The data is a map of sections, each a map from a key to the list of its values. */
export const iniFormatOf = (dialect: IniDialect) =>
  ({
    name: dialect.name ? `ini-${dialect.name}` : 'ini',
    read: (text: string) => readSections(text, dialect),
    write: (text: string, path: Path, value: Value | undefined) => write(text, dialect, path, value),
  }) satisfies TextFormat;

export const iniFormat = iniFormatOf(UNKNOWN_DIALECT);
export const iniFormats = [iniFormat, ...Object.values(DIALECTS).map(iniFormatOf)];
