import { nearestName } from '../problem/suggest';
import { REDACTED } from '../value/secret';
import { describeKind, isList, isMap, isSecret, markSecret, open, type Value } from '../value/value';
import type { Accessor } from './ast';
import { ExpressionError, nearMiss } from './error';
import { quoteValue } from './functions/refusal';

/** Applies `.name` or `[key]`. The result is a secret if the target or the key is one. */
export function access(target: Value, key: Value, { form, key: { range } }: Accessor): Value {
  const [container, step] = [open(target), open(key)];
  const isGuarded = isSecret(target) || isSecret(key);
  const shownKey = isSecret(key) ? REDACTED : quoteValue(step);
  const give = (value: Value): Value => (isGuarded ? markSecret(value) : value);

  if (step === null) return give(target);
  if (typeof step === 'string' && isMap(container)) {
    const member = container.get(step);
    if (member !== undefined) return give(member);
    const nearest = isGuarded ? undefined : nearestName(step, container.keys());
    throw new ExpressionError('unknown-member', `The object has no key ${shownKey}.`, range, {
      hint: 'For a key that may be missing, use tryGet().',
      ...nearMiss(nearest, form === 'member'),
    });
  }
  if (typeof step === 'bigint' && isList(container)) {
    const item = container[Number(step)];
    if (item !== undefined) return give(item);
    const extent = isGuarded ? '' : `, whose length is ${container.length}`;
    throw new ExpressionError('unknown-member', `The index ${shownKey} is outside the array${extent}.`, range);
  }
  const message =
    typeof step === 'string' || typeof step === 'bigint'
      ? `${shownKey} cannot be looked up in ${describeKind(target)}. A key needs an object, and an integer an array.`
      : `An index must be a string or an integer, not ${describeKind(step)}.`;
  throw new ExpressionError('argument-type', message, range);
}
