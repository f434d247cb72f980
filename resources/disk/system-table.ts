// Files of lines that a C program of the system reads: the hosts file, cron's tables and /etc/environment. Such a
// program knows no encodings. Only a line feed ends a line, and a byte-order mark is a part of the first one.
import { isWindows } from '#platform/environment';
import { contentOf, planWrite } from '#platform/files/plan-effects';
import { refusal } from '#shared/problem/refusal';
import type { FileEffect, ItemEffect, Permissions } from '#shared/run/change';
import { decodeKeepingStrayBytes } from '#shared/text/stray-bytes';
import { asMap, type Value, type ValueMap } from '#shared/value/value';
import { filesOf, type Host } from '../kit/built-in';
import { systemFile } from './system-file';
import { encodeLike, readTextFile, type TextFile } from './text-file';
import type { TextFormat } from './text-format';

export interface SystemTable extends TextFile {
  readonly path: string;
}

/** A missing file is treated as empty. Only Windows has a legacy code page: elsewhere, new text is always UTF-8. */
export async function readSystemTable(host: Host, pathOnSystem: string): Promise<SystemTable> {
  const path = await systemFile(host, pathOnSystem);
  const file = (await readTextFile(path, host)) ?? { text: '', encoding: 'utf-8' };
  if (isWindows || file.encoding !== 'windows-1252') return { ...file, path };
  return { text: decodeKeepingStrayBytes(encodeLike(file.text, file)), encoding: 'utf-8', path };
}

export const hasByteOrderMark = ({ encoding }: SystemTable): boolean => encoding === 'utf-8-bom';

export const whyUnreadable = ({ path, encoding }: SystemTable): string | undefined =>
  encoding.startsWith('utf-16')
    ? `'${path}' is in UTF-16, which the system cannot read. A DscConsole/File with 'encoding: utf-8' converts it.`
    : undefined;

/** The lines, each with its line end. Only the last may lack one. */
export const splitLines = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

/** Joins lines that have their line ends. An empty string is no line, and one that is no longer the last gets an end. */
export function joinLines(lines: readonly string[], lineEnd = '\n'): string {
  const kept = lines.filter((line) => line !== '');
  return kept.map((line, index) => (line.endsWith('\n') || index === kept.length - 1 ? line : line + lineEnd)).join('');
}

interface TableEdit {
  readonly text: string;
  readonly format: TextFormat;
  readonly permissions?: Permissions;
  readonly dropsByteOrderMark?: boolean;
}

/** The effects of an edit. The file is written even if its text stays, so that a daemon sees that it has changed. */
export async function planTableEdit(
  table: SystemTable,
  { text, format, permissions, dropsByteOrderMark }: TableEdit,
  host: Host,
): Promise<(FileEffect | ItemEffect)[]> {
  const { path } = table;
  if (text.includes('\0')) throw refusal(`Cannot change '${path}': it cannot hold a NUL character.`);
  const dropsMark = dropsByteOrderMark === true && hasByteOrderMark(table);
  const content = contentOf(encodeLike(text, dropsMark ? undefined : table));
  const forFile = permissions ?? ((await filesOf(host).stat(path)) ? {} : { mode: 0o644 });
  const effects = await planWrite(filesOf(host), path, content, 'edit', forFile);
  return [
    ...effects.map((effect) => (effect.write ? { ...effect, format: format.name } : effect)),
    ...(dropsMark ? [{ kind: 'item', action: 'delete', noun: 'byte-order mark', name: 'on line 1' } as const] : []),
  ];
}

/** The format of a table whose data is one list of strings for each entry. An entry is removed by an empty list. */
export function tableFormat(
  name: string,
  read: (text: string) => ValueMap,
  writeEntry: (text: string, key: string, values: readonly string[]) => string,
): TextFormat {
  const stringsIn = (value: Value | undefined): string[] => [value].flat().filter((item) => typeof item === 'string');
  return {
    name,
    read,
    write(text, [key, index], value) {
      if (key === undefined) {
        const keys = new Set([...read(text).keys(), ...asMap(value).keys()]);
        return [...keys].reduce((edited, each) => writeEntry(edited, each, stringsIn(asMap(value).get(each))), text);
      }
      if (index === undefined) return writeEntry(text, String(key), stringsIn(value));
      const values = stringsIn(read(text).get(String(key)));
      return writeEntry(text, String(key), values.toSpliced(Number(index), 1, ...stringsIn(value)));
    },
  };
}
