import { LIMITS } from '../limits';
import { isList, isMap, isSecret, unwrapSecret, type Value } from '../value/value';

export interface Measure {
  /** In characters, with `ITEM_SIZE` for each item. A shared part counts each time that it appears. */
  readonly size: number;
  readonly depth: number;
  readonly holdsSecret: boolean;
}

/** An item takes far more memory and time than a character. */
export const ITEM_SIZE = 16;

export const SIZE_LIMIT_TEXT = `${LIMITS.expressionSize} characters, where an item counts as ${ITEM_SIZE}`;

const SCALAR: Measure = { size: 1, depth: 0, holdsSecret: false };

// Values are immutable, so each is measured once, however often it is passed on or shared.
const measures = new WeakMap<object, Measure>();

/** False for an array or object that was measured before: passing it on costs no work. */
export function isNew(value: Value): boolean {
  const content = unwrapSecret(value);
  return !((isList(content) || isMap(content)) && measures.has(content));
}

export function measure(value: Value): Measure {
  if (typeof value === 'string') return { ...SCALAR, size: value.length || 1 };
  if (isSecret(value)) return { ...measure(value.reveal()), holdsSecret: true };
  if (!isList(value) && !isMap(value)) return SCALAR;
  const known = measures.get(value);
  if (known) return known;
  const total = { size: 1, depth: 1, holdsSecret: false };
  for (const [key, item] of value.entries()) {
    const { size, depth, holdsSecret } = measure(item);
    total.size += ITEM_SIZE + size + (typeof key === 'string' ? key.length : 0);
    total.depth = Math.max(total.depth, depth + 1);
    total.holdsSecret ||= holdsSecret;
  }
  measures.set(value, total);
  return total;
}
