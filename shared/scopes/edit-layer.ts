import { z } from 'zod';
import { parameterLayout, suppliedFrom, valuesOf } from '../document/parameter-source';
import { failure } from '../problem/failure';
import { removeAt, setAt, withValueAt } from '../text/edit/edit';
import { applyEdits } from '../text/edit/text-edits';
import type { Source } from '../text/source';
import { anyValue } from '../value/model';
import {
  EMPTY_MAP,
  equals,
  formatPath,
  isMap,
  valueAt,
  without,
  type Path,
  type Value,
  type ValueMap,
} from '../value/value';
import { readLayerText } from './layer-text';
import type { Layer } from './merge';

export const valueEditModel = z.strictObject({
  layer: z.string(),
  /** A parameter's name, and then the keys that lead to a member of an object. */
  path: z.array(z.string()).min(1),
  /** Without a value, the edit removes the value from the layer. */
  value: anyValue.optional(),
});
export type ValueEdit = z.output<typeof valueEditModel>;

/** An object is removed with its last key, because an empty object would still override the document's default. */
function removedPath(values: ValueMap, path: Path): Path {
  const parent = valueAt(values, path.slice(0, -1));
  return path.length > 1 && isMap(parent) && parent.size === 1 ? removedPath(values, path.slice(0, -1)) : path;
}

function editedValues(values: ValueMap, { path, value }: ValueEdit): ValueMap {
  let edited: Value = values;
  if (value !== undefined) edited = withValueAt(values, path, value);
  else if (valueAt(values, path) !== undefined) {
    const removed = removedPath(values, path);
    const parent = valueAt(values, removed.slice(0, -1));
    if (isMap(parent)) edited = withValueAt(values, removed.slice(0, -1), without(parent, String(removed.at(-1))));
  }
  return isMap(edited) ? edited : values;
}

/** The layers as the edits would leave them, for showing what would change. */
export function withEdits(layers: readonly Layer[], edits: readonly ValueEdit[]): Layer[] {
  const byId = new Map(layers.map(({ id, parameters }) => [id, parameters]));
  for (const edit of edits) {
    byId.set(edit.layer, suppliedFrom(editedValues(valuesOf(byId.get(edit.layer) ?? new Map()), edit)));
  }
  return Array.from(byId, ([id, parameters]) => ({ id, parameters }));
}

/** Applies the edit to the text of a layer's file, keeping its form and its comments. */
export function editLayerText(source: Source, edit: ValueEdit): string {
  const { parsed, parameters, pathInFile } = readLayerText(source);
  const { path, value } = edit;
  const before = valuesOf(parameters);
  const after = editedValues(before, edit);
  if (equals(before, after)) return source.text;

  const format = source.file.endsWith('.json') && parsed.value === undefined ? 'json' : parsed.format;
  const isNew = !isMap(parsed.value) || parsed.value.size === 0;
  const removed = removedPath(before, path);
  const entry = [...parameterLayout(parsed.value ?? EMPTY_MAP).base, ...removed];
  const edits =
    value === undefined
      ? removeAt(source.text, removed.length === 1 ? entry : pathInFile(removed), format)
      : setAt(source.text, isNew ? ['parameters', ...path] : pathInFile(path), value, format);
  const text = applyEdits(source.text, edits);
  if (equals(valuesOf(readLayerText({ ...source, text }).parameters), after)) return text;
  throw failure('failed', `'${formatPath(path)}' cannot be changed in ${source.file} without changing other values.`, {
    hint: "Edit the file itself. An anchor, or objects that all have the key 'value', tie its values together.",
  });
}
