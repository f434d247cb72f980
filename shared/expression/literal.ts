import { mapLeaves, type Value } from '../value/value';
import { escapeLiteral } from './parse';

/** Escapes the strings in a value, so that it evaluates to itself in a document. Secrets stay secrets. */
export const asLiteral = (value: Value): Value =>
  mapLeaves(value, (leaf) => (typeof leaf === 'string' ? escapeLiteral(leaf) : leaf));
