import { isList, isMap, mapEntries, valueAt, without, withEntry, type Value, type ValueMap } from '../value/value';

// WinGet and Bicep write documents a little differently. These functions convert their output to the standard form.

/** Whether the file is in WinGet's 0.2 format, which predates DSC v3 documents. */
export const isLegacyWinGet = (root: Value | undefined): boolean =>
  valueAt(root, ['properties', 'configurationVersion']) !== undefined && valueAt(root, ['resources']) === undefined;

export const isWinGet = (root: Value | undefined): boolean => valueAt(root, ['metadata', 'winget']) !== undefined;

/** WinGet writes an array as an object with numbered keys and `treatAsArray: true`. */
export function restoreArrays(value: Value): Value {
  if (isList(value)) return value.map(restoreArrays);
  if (!isMap(value)) return value;
  if (value.get('treatAsArray') !== true) return mapEntries(value, restoreArrays);
  const items = [...without(value, 'treatAsArray')].sort(([a], [b]) => Number(a) - Number(b));
  return items.map(([, item]) => restoreArrays(item));
}

const BICEP_DOCUMENT_KEYS = ['languageVersion', 'imports', 'extensions'];

export const isBicepOutput = (root: ValueMap): boolean => root.has('languageVersion') || root.has('imports');

export const withoutBicepKeys = (root: ValueMap): ValueMap => without(root, ...BICEP_DOCUMENT_KEYS);

/** Bicep names an instance by its key in `resources`, and pins the version in the type: `Owner/Name@1.2.3`. */
export function fromBicepInstance(instance: ValueMap, symbol: string | undefined): ValueMap {
  let plain = without(instance, 'import', 'extension');
  if (symbol !== undefined && !plain.has('name')) plain = withEntry(plain, 'name', symbol);
  const type = plain.get('type');
  const [, name, version] = (typeof type === 'string' && /^(.+)@(.+)$/.exec(type)) || [];
  if (name === undefined || version === undefined) return plain;
  const requirement = /^\d+\.\d+\.\d+(?:-|$)/.test(version) ? `=${version}` : version;
  return withEntry(withEntry(plain, 'type', name), 'requireVersion', requirement);
}
