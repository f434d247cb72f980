import { MASK } from '#shared/value/secret';
import { isList, isMap, mapEntries, type Value } from '#shared/value/value';

/** What `{"secureString": …}` or `{"secureObject": …}` holds. Secrets travel to and from resources in that form. */
function contentOf(value: Value): Value | undefined {
  if (!isMap(value) || value.size !== 1) return undefined;
  const [text, object] = [value.get('secureString'), value.get('secureObject')];
  if (typeof text === 'string') return text;
  return isMap(object) ? object : undefined;
}

/** Puts `replace(content)` in the place of each secure value, at any depth. */
export function replaceSecureValues(value: Value, replace: (content: Value) => Value): Value {
  const content = contentOf(value);
  if (content !== undefined) return replace(replaceSecureValues(content, (inner) => inner));
  if (isList(value)) return value.map((item) => replaceSecureValues(item, replace));
  return isMap(value) ? mapEntries(value, (item) => replaceSecureValues(item, replace)) : value;
}

export function holdsSecureValue(value: Value): boolean {
  if (contentOf(value) !== undefined) return true;
  return (isList(value) || isMap(value)) && [...value.values()].some(holdsSecureValue);
}

export function asSecureValue(value: Value): Value {
  if (isList(value)) return value.map(asSecureValue);
  if (isMap(value)) return new Map([['secureObject', value]]);
  return typeof value === 'string' ? new Map([['secureString', value]]) : MASK;
}
