import { visitLeaves, type Value } from '../value/value';
import { isExpression } from './parse';

export const isExpressionValue = (value: Value): boolean => typeof value === 'string' && isExpression(value);

export function holdsExpression(value: Value): boolean {
  let found = false;
  visitLeaves(value, (leaf) => (found ||= isExpressionValue(leaf)));
  return found;
}
