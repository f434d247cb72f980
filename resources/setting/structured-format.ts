import type { TextEdit } from '#shared/problem/diagnostic';
import { Failure } from '#shared/problem/failure';
import { removeAt, setAt } from '#shared/text/edit/edit';
import { holdsNoValue, readTree } from '#shared/text/edit/read-tree';
import { applyEdits } from '#shared/text/edit/text-edits';
import type { Tree } from '#shared/text/edit/tree';
import { parseText } from '#shared/text/parse';
import { hasStrayBytes } from '#shared/text/stray-bytes';
import type { Format } from '#shared/text/syntax';
import { isList, isMap, type Path, type Value } from '#shared/value/value';
import type { TextFormat } from '../disk/text-format';
import { YamlMeaning } from './yaml-meaning';

/** A syntax error is reported with its place, and without the text, which may hold secrets. */
export function dataOf(text: string, format: Format, path: string): Value | undefined {
  if (holdsNoValue(text, format)) return undefined;
  const { value, diagnostics } = parseText({ file: path, text, confidential: true }, format);
  if (diagnostics.length > 0) throw new Failure('failed', diagnostics.slice(0, 1));
  return value;
}

export function treeOf(text: string, format: Format, path: string): Tree {
  try {
    return readTree(text, format);
  } catch (error) {
    dataOf(text, format, path);
    throw error;
  }
}

const holdsStrayBytes = (value: Value | undefined): boolean =>
  isList(value) || isMap(value)
    ? [...value.entries()].some(([key, item]) => hasStrayBytes(String(key)) || holdsStrayBytes(item))
    : typeof value === 'string' && hasStrayBytes(value);

/** The writers escape a lone surrogate. One that stands for a stray byte must become that byte again. */
const unescapeStrayBytes = ({ range, text }: TextEdit): TextEdit => ({
  range,
  text: text.replace(/\\(?:u(dc[89a-f][\da-f])|[^])/gi, (escape, code?: string) =>
    code === undefined ? escape : String.fromCharCode(parseInt(code, 16)),
  ),
});

/** The tree's text with this value at the path, or without the path. */
export function editTree(tree: Tree, path: Path, value: Value | undefined): string {
  const edits = value === undefined ? removeAt(tree, path) : setAt(tree, path, value);
  const mayCopyStrayBytes = hasStrayBytes(tree.text) || holdsStrayBytes([value ?? null, path.join()]);
  return applyEdits(tree.text, mayCopyStrayBytes ? edits.map(unescapeStrayBytes) : edits);
}

const UNNAMED = 'the file';

const write = (tree: Tree, path: Path, value: Value | undefined): string =>
  path.length === 0 && value === undefined ? '' : editTree(tree, path, value);

export const jsonFormat = {
  name: 'json',
  read: (text: string) => dataOf(text, 'json', UNNAMED),
  write: (text: string, path: Path, value: Value | undefined) => write(treeOf(text, 'json', UNNAMED), path, value),
} satisfies TextFormat;

/** An inherited key is no data of the map that inherits it, so that a revert removes an override that was added. */
const yamlTree = (text: string): Tree => new YamlMeaning(treeOf(text, 'yaml', UNNAMED), 'verbatim').tree;

export const yamlFormat = {
  name: 'yaml',
  read: (text: string) => yamlTree(text).root?.value,
  write: (text: string, path: Path, value: Value | undefined) => write(yamlTree(text), path, value),
} satisfies TextFormat;
