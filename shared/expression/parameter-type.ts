import { isInt64, kindOf, open, type Kind, type Value } from '../value/value';
import type { ParameterType } from './scope';

const KINDS: Record<ParameterType, Kind> = {
  string: 'string',
  int: 'integer',
  bool: 'boolean',
  array: 'array',
  object: 'object',
  secureString: 'string',
  secureObject: 'object',
};

/** Nothing is converted, and null fits no type. A secret, like a secure type, is judged by its content. */
export function fitsType(value: Value, type: ParameterType): boolean {
  const content = open(value);
  return kindOf(content) === KINDS[type] && (typeof content !== 'bigint' || isInt64(content));
}

export const isSecureType = (type: ParameterType | undefined): boolean =>
  type === 'secureString' || type === 'secureObject';
