import { asMap, isList, withEntry, without, type Path, type Value, type ValueMap } from '#shared/value/value';

/** One edit in a form. Without a value the property or item is removed. The index after an array's last appends. */
export interface FormChange {
  readonly path: Path;
  readonly value: Value | undefined;
  /** It came from a keystroke, and more are likely to follow. */
  readonly typed?: boolean;
}

function changed(parent: Value | undefined, [step, ...rest]: Path, value: Value | undefined): Value | undefined {
  if (step === undefined) return value;
  if (typeof step === 'number') {
    const items = isList(parent) ? parent : [];
    const item = changed(items[step], rest, value);
    return items.toSpliced(step, 1, ...(item === undefined ? [] : [item]));
  }
  const map = asMap(parent);
  const entry = changed(map.get(step), rest, value);
  return entry === undefined ? without(map, step) : withEntry(map, step, entry);
}

/** Applies a change to a value in memory. A form that edits a document turns changes into text edits instead. */
export function applyChange(root: ValueMap, { path, value }: FormChange): ValueMap {
  const result = changed(root, path, value);
  return asMap(result);
}
