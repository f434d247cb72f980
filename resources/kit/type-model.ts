import { z } from 'zod';
import { secureValuesAsSecrets } from '#shared/run/secure-value';
import { readableText } from '#shared/text/stray-bytes';
import { jsonSchemaOf, strictModel } from '#shared/value/model';
import { toPlain, toValue } from '#shared/value/plain';
import { REDACTED } from '#shared/value/secret';
import {
  EMPTY_MAP,
  equals,
  holdsSecret,
  isList,
  mapEntries,
  mapLeaves,
  redactMarked,
  reveal,
  type Value,
  type ValueMap,
} from '#shared/value/value';
import { readInput } from './define-built-in';
import { readOnly } from './property';

type Fields = Readonly<Record<string, unknown>>;

/** Custom comparisons, for properties whose values can be equivalent without being equal. */
export type Comparisons<State> = {
  readonly [Name in keyof State]?: (desired: State, actual: Partial<State>) => boolean;
};

export interface ParsedInput<State> {
  readonly desired: State;
  /** The properties that were given as secrets. */
  readonly secrets: ValueMap;
}

/** The properties of a type: reads input, compares it with what was found, and writes states. */
export class TypeModel<State extends Fields> {
  readonly model: z.ZodType;
  private readonly keys: readonly string[];
  private readonly reported: readonly string[];
  private readonly managed: readonly string[];

  constructor(
    shape: z.ZodRawShape,
    private readonly comparisons: Comparisons<State>,
    can: { readonly remove: boolean; readonly list: boolean },
  ) {
    this.model = strictModel({
      ...shape,
      ...(can.remove && { _exist: z.boolean().default(true).describe('Whether it should exist. False removes it.') }),
      ...(can.list && { _name: readOnly(z.string()).describe('The name of the instance in an export.') }),
    });
    const schemas = Object.entries(jsonSchemaOf(this.model).properties ?? {});
    const namesWhere = (holds: (schema: z.core.JSONSchema.BaseSchema) => unknown): string[] =>
      schemas.filter(([, schema]) => typeof schema === 'object' && holds(schema)).map(([name]) => name);
    this.keys = namesWhere((schema) => schema['x-keyProperty']);
    this.reported = namesWhere((schema) => !schema.writeOnly);
    this.managed = namesWhere((schema) => !schema.writeOnly && !schema.readOnly);
  }

  read(input: ValueMap = EMPTY_MAP): ParsedInput<State> {
    const given = mapEntries(input, secureValuesAsSecrets);
    const secrets = new Map([...given].filter(([, value]) => holdsSecret(value)));
    return { desired: readInput(this.model, secrets.size > 0 ? mapEntries(given, reveal) : input) as State, secrets };
  }

  /** The whole state of an instance, from what its provider found. */
  complete(desired: Partial<State>, found: Partial<State> | undefined): Partial<State> {
    const state = { ...pick(desired, this.keys), _exist: found !== undefined };
    return { ...state, ...readable(pick(found ?? {}, this.reported)) };
  }

  /** The one comparison behind test and plan. */
  differences(desired: State, actual: Partial<State>): string[] {
    if (desired._exist === false) return actual._exist === false ? [] : ['_exist'];
    const differing = this.managed.filter((name) => {
      if (desired[name] === undefined) return false;
      const compare = actual._exist === false ? undefined : this.comparisons[name];
      if (compare) return !compare(desired, actual);
      return actual[name] === undefined || !equals(toValue(desired[name]), toValue(actual[name]));
    });
    return actual.notInEffect === undefined ? differing : [...differing, 'notInEffect'];
  }

  /** The state that making the changes should lead to. */
  expected(desired: State, actual: Partial<State>, differences: readonly string[]): Partial<State> {
    if (desired._exist === false) return this.complete(desired, undefined);
    const kept: Partial<State> = actual._exist === false ? pick<State>(desired, this.keys) : actual;
    return { ...kept, ...pick<State>(desired, differences), notInEffect: undefined };
  }

  /** The reverse of `write`. Secrets stay redacted. */
  stateOf(written: ValueMap): Partial<State> {
    return toPlain(written) as Partial<State>;
  }

  nameOf(state: Partial<State>): string {
    return Object.values(pick(state, this.keys)).join(' ');
  }

  /** The state as it is printed: in the order of the schema, and with secrets redacted. */
  write(state: Partial<State>, secrets: ValueMap = EMPTY_MAP): ValueMap {
    const written = new Map<string, Value>();
    for (const name of this.reported) {
      if (state[name] === undefined) continue;
      const [value, secret] = [toValue(state[name]), secrets.get(name)];
      written.set(name, secret === undefined ? value : redacted(value, secret));
    }
    return written;
  }
}

/** Redacts a value that was given as a secret. A different value is probably an older secret, so is fully redacted. */
function redacted(value: Value, given: Value): Value {
  if (equals(value, given)) return redactMarked(given);
  return isList(value) ? [REDACTED] : REDACTED;
}

/** Stray bytes are compared and reported as the characters that they probably are. */
export function readable<State extends Fields>(found: Partial<State>): Partial<State> {
  const shown = (leaf: Value): Value => (typeof leaf === 'string' ? readableText(leaf) : leaf);
  const entries = Object.entries(found).map(([name, value]) => {
    const isValue = typeof value === 'string' || value instanceof Map || Array.isArray(value);
    return [name, isValue ? mapLeaves(value as Value, shown) : value] as const;
  });
  return Object.fromEntries(entries) as Partial<State>;
}

function pick<State extends Fields>(state: Partial<State>, names: readonly string[]): Partial<State> {
  const picked: Partial<State> = {};
  for (const name of names as readonly (keyof State)[]) if (state[name] !== undefined) picked[name] = state[name];
  return picked;
}
