import { desiredProperties, withoutDefaults } from '../../export/desired';
import { holdsExpression, isExpressionValue } from '../../expression/parse';
import { secureValuesAsSecrets } from '../../run/secure-value';
import { markSensitive } from '../../schema/sensitive';
import { validateAgainst } from '../../schema/validate';
import { holdsRedacted } from '../../value/redacted';
import { asMap, EMPTY_MAP, equals, type Value, type ValueMap } from '../../value/value';

interface Writable {
  readonly properties: ValueMap;
  /** The properties that were left out because they hold a secret or its placeholder. */
  readonly withheld: readonly string[];
}

/** The properties of a state that may be written into a document. */
export function writableProperties(state: ValueMap, schema: ValueMap = EMPTY_MAP): Writable {
  const marked = markSensitive(schema, secureValuesAsSecrets(state));
  const wanted = [...desiredProperties(asMap(marked), schema)].filter(([, value]) => value !== null);
  return {
    properties: new Map(wanted.filter(([, value]) => !holdsRedacted(value))),
    withheld: wanted.filter(([, value]) => holdsRedacted(value)).map(([name]) => name),
  };
}

export interface ActualValues extends Writable {
  /** The properties that are left unchanged because they are expressions. */
  readonly kept: readonly string[];
}

/** The properties to set so that an instance's desired state equals its actual state. */
export function actualValues(written: ValueMap, state: ValueMap, schema: ValueMap = EMPTY_MAP): ActualValues {
  const found = writableProperties(state, schema);
  const nonDefault = withoutDefaults(found.properties, schema);
  const countProblems = (properties: ValueMap): number =>
    validateAgainst(schema, properties, { isUnknown: isExpressionValue }).length;
  const kept = [...written].flatMap(([name, value]) => (holdsExpression(value) && state.has(name) ? name : []));
  const properties = new Map<string, Value>();
  for (const [name, value] of found.properties) {
    const before = written.get(name);
    if (kept.includes(name) || (before === undefined ? !nonDefault.has(name) : equals(before, value))) continue;
    // A state may report two properties that are mutually exclusive in a document.
    const soFar = new Map([...written, ...properties]);
    if (countProblems(new Map(soFar).set(name, value)) <= countProblems(soFar)) properties.set(name, value);
  }
  return { properties, kept, withheld: found.withheld.filter((name) => !kept.includes(name)) };
}
