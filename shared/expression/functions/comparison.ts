import { equals } from '../../value/value';
import { argumentError } from './argument-error';
import { defineFunction, param, type FunctionDefinition } from './definition';

/** JavaScript's own order is by UTF-16 unit, which puts an emoji before U+FFFD. */
function compareCodePoints(left: string, right: string): number {
  let at = 0;
  while (at < left.length && left[at] === right[at]) at++;
  return (left.codePointAt(at) ?? -1) - (right.codePointAt(at) ?? -1);
}

function compare(left: bigint | string, right: bigint | string): number {
  if (typeof left === 'string' && typeof right === 'string') return compareCodePoints(left, right);
  if (typeof left === 'bigint' && typeof right === 'bigint') return Number(left - right);
  throw argumentError`cannot compare a string with an integer.`.with({ hint: 'Convert one with int() or string().' });
}

const ordering = (
  name: string,
  relation: string,
  holds: (order: number) => boolean,
  examples: FunctionDefinition['examples'],
) =>
  defineFunction({
    name,
    categories: ['comparison'],
    summary: `Tells whether the first value is ${relation} the second.`,
    notes: 'Both are integers, or both are strings. Strings are ordered by code point, so capitals come first.',
    parameters: [param('left', 'integer|string'), param('right', 'integer|string')],
    returns: 'boolean',
    examples,
    evaluate: ([left, right]) => holds(compare(left, right)),
  });

const COMPARABLE = 'null|number|string|array|object|boolean';
const CANDIDATE = 'array|boolean|null|number|object|string';

export const comparisonFunctions = [
  defineFunction({
    name: 'equals',
    categories: ['comparison'],
    summary: 'Tells whether two values have the same type and content.',
    notes: 'Case matters, and so does the order of items. The order of keys does not.',
    parameters: [param('left', COMPARABLE), param('right', COMPARABLE)],
    returns: 'boolean',
    examples: { '[equals(range(1, 2), createArray(1, 2))]': true, "[equals(80, '80')]": false },
    evaluate: ([left, right]) => equals(left, right),
  }),
  defineFunction({
    name: 'coalesce',
    categories: ['comparison'],
    summary: 'Gives the first argument that is not null.',
    parameters: [param('first', CANDIDATE)],
    rest: param('more', CANDIDATE),
    returns: CANDIDATE,
    examples: { "[coalesce(tryGet(createObject(), 'port'), 80)]": 80, "[coalesce('', 'fallback')]": '' },
    evaluate: (values) => values.find((value) => value !== null) ?? null,
  }),
  ordering('greater', 'greater than', (order) => order > 0, {
    '[greater(10, 9)]': true,
    "[greater('10', '9')]": false,
  }),
  ordering('greaterOrEquals', 'greater than or equal to', (order) => order >= 0, { '[greaterOrEquals(4, 4)]': true }),
  ordering('less', 'less than', (order) => order < 0, { '[less(4, 4)]': false, "[less('Zoo', 'ant')]": true }),
  ordering('lessOrEquals', 'less than or equal to', (order) => order <= 0, { '[lessOrEquals(4, 4)]': true }),
];
