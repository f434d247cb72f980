import { MASK } from './secret';
import { isList, isMap, isSecret, type Value } from './value';

/** Whether some part of the value stands in for a secret. Such a value must never be written to a machine. */
export function holdsMask(value: Value): boolean {
  if (isList(value)) return value.some(holdsMask);
  if (isMap(value)) return [...value].some(([key, item]) => holdsMask(key) || holdsMask(item));
  return isSecret(value) || (typeof value === 'string' && value.includes(MASK));
}
