import { isExpression } from '../expression/parse';
import { secureValuesAsSecrets } from '../run/secure-value';
import { validateAgainst, type SchemaProblem } from '../schema/validate';
import type { Value, ValueMap } from '../value/value';

/** Text that starts with `[[` is an escape, so its value also differs from what is written. */
const isUnknown = (leaf: Value): boolean => typeof leaf === 'string' && (leaf.startsWith('[') || isExpression(leaf));

/** Validates unevaluated properties. Expressions pass, and a secure value may match either wrapped or unwrapped. */
export function validateWritten(schema: ValueMap, properties: ValueMap): SchemaProblem[] {
  const problems = validateAgainst(schema, properties, { isUnknown });
  return problems.length > 0 ? validateAgainst(schema, secureValuesAsSecrets(properties), { isUnknown }) : problems;
}
