import { isExpression } from '../expression/parse';
import { secureValuesAsSecrets } from '../run/secure-value';
import { validateAgainst, type SchemaProblem } from '../schema/validate';
import type { Value, ValueMap } from '../value/value';

/** Text that starts with `[[` is not yet its own value either. */
const isUnknown = (leaf: Value): boolean => typeof leaf === 'string' && (leaf.startsWith('[') || isExpression(leaf));

/** Holds properties to a schema as they are written. An expression passes, and a secure value may fit in either form. */
export function validateWritten(schema: ValueMap, properties: ValueMap): SchemaProblem[] {
  const problems = validateAgainst(schema, properties, { isUnknown });
  return problems.length > 0 ? validateAgainst(schema, secureValuesAsSecrets(properties), { isUnknown }) : problems;
}
