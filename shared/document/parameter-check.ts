import { fitsType, isSecureType } from '../expression/parameter-type';
import { formatJson } from '../value/json';
import { describeKind, equals, isList, unwrapSecret, type Value } from '../value/value';
import type { Parameter } from './model';

function lengthOf(value: Value): bigint | undefined {
  const content = unwrapSecret(value);
  if (typeof content === 'string') return BigInt(new TextEncoder().encode(content).length);
  return isList(content) ? BigInt(content.length) : undefined;
}

/** Why a value is invalid for its parameter, as the end of a sentence. It never quotes the value. */
export function whyInvalid(value: Value, parameter: Partial<Parameter>): string | undefined {
  const { type, allowedValues, minValue, maxValue, minLength, maxLength } = parameter;
  if (type && !fitsType(value, type)) return `must be of type ${type}, but is ${describeKind(value)}`;
  if (allowedValues && !allowedValues.some((allowed) => equals(allowed, value))) {
    return `must be one of its allowedValues${isSecureType(type) ? '' : `: ${allowedValues.map((item) => formatJson(item)).join(', ')}`}`;
  }
  if ((minValue ?? maxValue) !== undefined) {
    const content = unwrapSecret(value);
    if (typeof content !== 'bigint') return `has a minValue or maxValue, which ${describeKind(value)} cannot meet`;
    if (minValue !== undefined && content < minValue) return `must be at least ${minValue}`;
    if (maxValue !== undefined && content > maxValue) return `must be at most ${maxValue}`;
  }
  if ((minLength ?? maxLength) !== undefined) {
    const length = lengthOf(value);
    if (length === undefined) return `has a minLength or maxLength, which ${describeKind(value)} cannot meet`;
    if (minLength !== undefined && length < minLength) return `must have a length of at least ${minLength}`;
    if (maxLength !== undefined && length > maxLength) return `must have a length of at most ${maxLength}`;
  }
  return undefined;
}
