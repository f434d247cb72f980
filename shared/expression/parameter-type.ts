import { isInt64, kindOf, unwrapSecret, type Kind, type Value } from '../value/value';
import type { ParameterType } from './scope';

/** The kind of value for each parameter type. These kinds are also the type names of JSON Schema. */
export const KIND_OF_TYPE: Record<ParameterType, Kind> = {
  string: 'string',
  int: 'integer',
  bool: 'boolean',
  array: 'array',
  object: 'object',
  secureString: 'string',
  secureObject: 'object',
};

/** Nothing is converted, and null fits no type. Secrets and secure types are compared by their content. */
export function fitsType(value: Value, type: ParameterType): boolean {
  const content = unwrapSecret(value);
  return kindOf(content) === KIND_OF_TYPE[type] && (typeof content !== 'bigint' || isInt64(content));
}

export const isSecureType = (type: ParameterType | undefined): boolean =>
  type === 'secureString' || type === 'secureObject';
