import { arrayFunctions } from './array';
import { cidrFunctions } from './cidr';
import { comparisonFunctions } from './comparison';
import { dateFunctions } from './date';
import type { FunctionDefinition } from './definition';
import { deploymentFunctions } from './deployment';
import { encodingFunctions } from './encoding';
import { formatFunctions } from './format';
import { lambdaFunctions } from './lambda';
import { logicalFunctions } from './logical';
import { numericFunctions } from './numeric';
import { objectFunctions } from './object';
import { sequenceFunctions } from './sequence';
import { stringFunctions } from './string';
import { systemFunctions } from './system';
import { uniqueStringFunctions } from './unique-string';

export const builtInFunctions: ReadonlyMap<string, FunctionDefinition> = new Map(
  [
    ...arrayFunctions,
    ...cidrFunctions,
    ...comparisonFunctions,
    ...dateFunctions,
    ...deploymentFunctions,
    ...encodingFunctions,
    ...formatFunctions,
    ...lambdaFunctions,
    ...logicalFunctions,
    ...numericFunctions,
    ...objectFunctions,
    ...sequenceFunctions,
    ...stringFunctions,
    ...systemFunctions,
    ...uniqueStringFunctions,
  ].map((definition) => [definition.name, definition]),
);
