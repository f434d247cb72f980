import type { DocumentAction } from '#shared/language/edit/action';
import { isMap, valueAt, type ValueMap } from '#shared/value/value';
import { applyChange } from '../../ui/schema-form/change';

/** The data after an action that the user may type straight on from. The others are shown when they are done. */
export function foreseen(data: ValueMap, action: DocumentAction): ValueMap | undefined {
  const { at } = action;
  if (action.kind === 'set') return applyChange(data, { path: [...at, ...action.path], value: action.value });
  if (action.kind === 'rename') return applyChange(data, { path: [...at, 'name'], value: action.name });
  if (action.kind !== 'renameEntry') return undefined;
  const path = [...at, action.section];
  const entries = valueAt(data, path);
  if (!isMap(entries) || entries.has(action.name)) return undefined;
  const value = new Map(Array.from(entries, ([name, entry]) => [name === action.entry ? action.name : name, entry]));
  return applyChange(data, { path, value });
}
