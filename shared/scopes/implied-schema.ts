import type { Parameter } from '../document/model';
import { isSecureType, KIND_OF_TYPE } from '../expression/parameter-type';
import { toMap } from '../value/plain';
import type { ValueMap } from '../value/value';
import { descriptionOf, literalDefault, type Declarations } from './declarations';

export function parameterSchema(parameter: Partial<Parameter>): ValueMap {
  const { type, allowedValues, minValue, maxValue, minLength, maxLength } = parameter;
  const isSecure = isSecureType(type);
  return toMap({
    type: type && KIND_OF_TYPE[type],
    description: descriptionOf(parameter),
    default: literalDefault(parameter),
    enum: isSecure ? undefined : allowedValues,
    minimum: minValue,
    maximum: maxValue,
    ...(type === 'array' ? { minItems: minLength, maxItems: maxLength } : { minLength, maxLength }),
    'x-sensitive': isSecure || undefined,
  });
}

/** The JSON Schema of a document's parameter values. Those without a default are required. */
export function impliedSchema(declared: Declarations): ValueMap {
  const required = [...declared].filter(([, { defaultValue }]) => defaultValue === undefined).map(([name]) => name);
  return toMap({
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    type: 'object',
    properties: new Map(Array.from(declared, ([name, parameter]) => [name, parameterSchema(parameter)])),
    required: required.length > 0 ? required : undefined,
    additionalProperties: false,
  });
}
