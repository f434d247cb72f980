import { desiredProperties, withoutDefaults } from '../../export/desired';
import { holdsExpression, isExpressionValue } from '../../expression/in-value';
import { secureValuesAsSecrets } from '../../run/secure-value';
import { markSensitive } from '../../schema/sensitive';
import { validateAgainst } from '../../schema/validate';
import { holdsRedacted } from '../../value/redacted';
import { EMPTY_MAP, equals, isMap, type Value, type ValueMap } from '../../value/value';

interface Writable {
  readonly properties: ValueMap;
  /** The properties that were left out because they hold a secret, or the mask that stands for one. */
  readonly withheld: readonly string[];
}

/** What a document may say of a state. */
export function writableProperties(state: ValueMap, schema: ValueMap = EMPTY_MAP): Writable {
  const marked = markSensitive(schema, secureValuesAsSecrets(state));
  const wanted = [...desiredProperties(isMap(marked) ? marked : EMPTY_MAP, schema)].filter(
    ([, value]) => value !== null,
  );
  return {
    properties: new Map(wanted.filter(([, value]) => !holdsRedacted(value))),
    withheld: wanted.filter(([, value]) => holdsRedacted(value)).map(([name]) => name),
  };
}

export interface ActualValues extends Writable {
  /** The properties that stay as they are, since an expression gives them. */
  readonly kept: readonly string[];
}

/** The properties to set, for an instance to ask for the state that it has. */
export function actualValues(written: ValueMap, state: ValueMap, schema: ValueMap = EMPTY_MAP): ActualValues {
  const found = writableProperties(state, schema);
  const worthSaying = withoutDefaults(found.properties, schema);
  const faultsIn = (properties: ValueMap): number =>
    validateAgainst(schema, properties, { isUnknown: isExpressionValue }).length;
  const kept = [...written].flatMap(([name, value]) => (holdsExpression(value) && state.has(name) ? name : []));
  const properties = new Map<string, Value>();
  for (const [name, value] of found.properties) {
    const before = written.get(name);
    if (kept.includes(name) || (before === undefined ? !worthSaying.has(name) : equals(before, value))) continue;
    // A state may report two properties of which a document can give only one.
    const soFar = new Map([...written, ...properties]);
    if (faultsIn(new Map(soFar).set(name, value)) <= faultsIn(soFar)) properties.set(name, value);
  }
  return { properties, kept, withheld: found.withheld.filter((name) => !kept.includes(name)) };
}
