import { mapLeaves, type Value } from '../value/value';
import { escapeLiteral } from './parse';

/** The value as a document must write it, for it to come back as it is. Secrets stay secrets. */
export const asLiteral = (value: Value): Value =>
  mapLeaves(value, (leaf) => (typeof leaf === 'string' ? escapeLiteral(leaf) : leaf));
