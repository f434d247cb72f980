import { isList, isMap, isSecret, mapEntries, mapLeaves, markSecret, reveal, type Value } from '../value/value';

// A secure value is how a secret crosses to and from a resource: {"secureString": "…"} or {"secureObject": {…}}.

function contentOf(value: Value): Value | undefined {
  if (!isMap(value) || value.size !== 1) return undefined;
  return value.has('secureString') ? value.get('secureString') : value.get('secureObject');
}

export const isSecureValue = (value: Value): boolean => contentOf(value) !== undefined;

/** Rebuilds a value with each secure value, at any depth, put through `change`. */
export function mapSecureValues(value: Value, change: (content: Value, wrapper: Value) => Value): Value {
  const content = contentOf(value);
  if (content !== undefined) return change(content, value);
  if (isList(value)) return value.map((item) => mapSecureValues(item, change));
  return isMap(value) ? mapEntries(value, (item) => mapSecureValues(item, change)) : value;
}

/** Each secure value becomes a secret that holds its content. */
export const secureValuesAsSecrets = (value: Value): Value => mapSecureValues(value, markSecret);

/** Each secret becomes a secure value. One that is neither a string nor an object has no such form, and goes plain. */
export const secretsAsSecureValues = (value: Value): Value =>
  mapLeaves(value, (leaf) => {
    if (!isSecret(leaf)) return leaf;
    const content = reveal(leaf);
    if (typeof content === 'string') return new Map([['secureString', content]]);
    return isMap(content) && !isSecureValue(content) ? new Map([['secureObject', content]]) : content;
  });
