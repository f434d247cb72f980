import type { PropertyDescription } from '../../schema/properties';
import { EMPTY_MAP, type Value } from '../../value/value';

const EMPTY_VALUES = new Map<string, Value>([
  ['boolean', false],
  ['integer', 0n],
  ['number', 0n],
  ['array', []],
  ['object', EMPTY_MAP],
]);

/** A value of the right type, for the author to replace. */
export const placeholderFor = ({ default: usual, allowed, types }: PropertyDescription): Value =>
  usual ?? allowed[0] ?? EMPTY_VALUES.get(types.find((type) => type !== 'null') ?? '') ?? '';
