import { Failure } from '#shared/problem/failure';
import { removeAt, setAt } from '#shared/text/edit/edit';
import { holdsNoValue } from '#shared/text/edit/read-tree';
import { applyEdits } from '#shared/text/edit/text-edits';
import { parseText } from '#shared/text/parse';
import type { Format } from '#shared/text/syntax';
import type { Path, Value } from '#shared/value/value';
import type { TextFormat } from '../disk/text-format';

export function dataOf(text: string, format: Format, path: string): Value | undefined {
  if (holdsNoValue(text, format)) return undefined;
  const { value, diagnostics } = parseText({ file: path, text, confidential: true }, format);
  if (diagnostics.length > 0) throw new Failure('failed', diagnostics.slice(0, 1));
  return value;
}

const structuredFormat = (format: Format) =>
  ({
    name: format,
    read: (text: string) => dataOf(text, format, 'the file'),
    write(text: string, path: Path, value: Value | undefined) {
      if (value !== undefined) return applyEdits(text, setAt(text, path, value, format));
      return path.length === 0 ? '' : applyEdits(text, removeAt(text, path, format));
    },
  }) satisfies TextFormat;

export const jsonFormat = structuredFormat('json');
export const yamlFormat = structuredFormat('yaml');
