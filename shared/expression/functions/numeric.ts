import { isInt64, isList, type Value } from '../../value/value';
import { argumentError } from './argument-error';
import { defineFunction, param, type FunctionDefinition } from './definition';

export function requireInt64(result: bigint): bigint {
  if (!isInt64(result)) throw argumentError`gives ${result}, which does not fit in 64 bits.`;
  return result;
}

function divisor(value: bigint): bigint {
  if (value === 0n) throw argumentError`cannot divide by zero.`;
  return value;
}

type Help = Pick<FunctionDefinition, 'name' | 'summary' | 'examples'>;

const arithmetic = (help: Help, calculate: (left: bigint, right: bigint) => bigint): FunctionDefinition =>
  defineFunction({
    ...help,
    categories: ['numeric'],
    parameters: [param('left', 'integer'), param('right', 'integer')],
    returns: 'integer',
    evaluate: ([left, right]) => requireInt64(calculate(left, right)),
  });

const isInteger = (value: Value): value is bigint => typeof value === 'bigint' && isInt64(value);

const extreme = (help: Help, beats: (candidate: bigint, best: bigint) => boolean): FunctionDefinition =>
  defineFunction({
    ...help,
    categories: ['numeric'],
    parameters: [param('first', 'integer|array')],
    rest: param('more', 'integer|array'),
    returns: 'integer',
    evaluate: ([first, ...more]) => {
      const candidates = more.length > 0 ? [first, ...more] : first;
      if (!isList(candidates) || candidates.length === 0 || !candidates.every(isInteger)) {
        throw argumentError`needs either two or more integers, or one array of integers that is not empty.`;
      }
      return candidates.reduce((best, candidate) => (beats(candidate, best) ? candidate : best));
    },
  });

function readInteger(text: string): bigint {
  if (/^[+-]?\d+$/.test(text)) return BigInt(text);
  const number = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
  if (!Number.isFinite(number)) throw argumentError`cannot read ${text} as an integer.`;
  return BigInt(Math.trunc(number));
}

export const numericFunctions = [
  arithmetic({ name: 'add', summary: 'Adds two integers.', examples: { '[add(8000, 80)]': 8080 } }, (a, b) => a + b),
  arithmetic(
    { name: 'sub', summary: 'Subtracts the second integer from the first.', examples: { '[sub(3, 10)]': -7 } },
    (a, b) => a - b,
  ),
  arithmetic(
    { name: 'mul', summary: 'Multiplies two integers.', examples: { '[mul(64, 1024)]': 65536 } },
    (a, b) => a * b,
  ),
  arithmetic(
    {
      name: 'div',
      summary: 'Divides the first integer by the second, rounding toward zero.',
      examples: { '[div(17, 5)]': 3, '[div(-17, 5)]': -3 },
    },
    (a, b) => a / divisor(b),
  ),
  arithmetic(
    {
      name: 'mod',
      summary: 'Gives the remainder of a division, with the sign of the first integer.',
      examples: { '[mod(17, 5)]': 2, '[mod(-17, 5)]': -2 },
    },
    (a, b) => a % divisor(b),
  ),
  extreme(
    {
      name: 'max',
      summary: 'Gives the largest of several integers, or of one array of integers.',
      examples: { '[max(2, 16, 4)]': 16, '[max(range(1, 5))]': 5 },
    },
    (candidate, best) => candidate > best,
  ),
  extreme(
    {
      name: 'min',
      summary: 'Gives the smallest of several integers, or of one array of integers.',
      examples: { '[min(2, 16, -4)]': -4, '[min(range(1, 5))]': 1 },
    },
    (candidate, best) => candidate < best,
  ),
  defineFunction({
    name: 'int',
    categories: ['numeric'],
    summary: 'Converts decimal text to an integer.',
    notes: 'The text may have a sign, a fraction and an exponent, but no spaces. A fraction is dropped.',
    parameters: [param('value', 'string|integer')],
    returns: 'integer',
    examples: { "[int('443')]": 443, "[int('-2.9')]": -2, "[int('1.5e3')]": 1500 },
    evaluate: ([value]) => (typeof value === 'string' ? requireInt64(readInteger(value)) : value),
  }),
];
