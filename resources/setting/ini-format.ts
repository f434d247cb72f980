import { asMap, isList, type Value } from '#shared/value/value';
import type { TextFormat } from '../disk/text-format';
import { TextLines } from '../disk/text-lines';
import { outlineIni } from './ini-syntax';

function writeKey(text: string, section: string, key: string, value: Value | undefined): string {
  const file = new TextLines(text);
  const outline = outlineIni(file.lines);
  const inSection = outline.entries.filter((entry) => entry.section === section);
  const own = inSection.filter((entry) => entry.key === key);
  const [last, header] = [inSection.at(-1), outline.headers.findLast((each) => each.section === section)];
  const lines = (isList(value) ? value : []).flatMap((entry) => (typeof entry === 'string' ? entry.split('\n') : []));
  for (const { index, lineCount } of own.toReversed()) file.splice(index, lineCount);
  const at = own[0]?.index ?? (last ? last.index + last.lineCount : header ? header.index + 1 : 0);
  if (lines.length > 0) file.splice(at, 0, lines);
  return file.toString();
}

function read(text: string): Map<string, Map<string, string[]>> {
  const { lines } = new TextLines(text);
  const { entries, headers } = outlineIni(lines);
  const sections = new Map(
    ['', ...headers.map(({ section }) => section)].map((it) => [it, new Map<string, string[]>()]),
  );
  for (const { section, key, index, lineCount } of entries) {
    const keys = sections.get(section);
    keys?.set(key, [...(keys.get(key) ?? []), lines.slice(index, index + lineCount).join('\n')]);
  }
  return sections;
}

/** The data is a map of sections, each a map from a key to the text of its entries. */
export const iniFormat = {
  name: 'ini',
  read,
  write(text, [step = '', key], value) {
    const section = String(step);
    const old = read(text).get(section);
    const file = new TextLines(text);
    if (!old && value !== undefined) file.splice(file.lines.length, 0, [`[${section}]`]);
    if (key !== undefined) return writeKey(file.toString(), section, String(key), value);
    let result = file.toString();
    for (const name of new Set([...(old?.keys() ?? []), ...asMap(value).keys()]))
      result = writeKey(result, section, name, asMap(value).get(name));
    if (value !== undefined) return result;
    const rest = new TextLines(result);
    for (const header of outlineIni(rest.lines).headers.toReversed())
      if (header.section === section) rest.splice(header.index, 1);
    return rest.toString();
  },
} satisfies TextFormat;
