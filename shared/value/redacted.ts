import { REDACTED } from './secret';
import { isList, isMap, isSecret, type Value } from './value';

/** Whether the value holds a secret or its placeholder. Such a value must never be written to a machine. */
export function holdsRedacted(value: Value): boolean {
  if (isList(value)) return value.some(holdsRedacted);
  if (isMap(value)) return [...value].some(([key, item]) => holdsRedacted(key) || holdsRedacted(item));
  return isSecret(value) || (typeof value === 'string' && value.includes(REDACTED));
}
