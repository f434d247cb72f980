import { nearestName } from '../problem/suggest';
import { formatJson } from '../value/json';
import { describeKind, formatPath, type Path, type Value } from '../value/value';

/** One way in which a value does not fit a schema. Nothing in it quotes the value, which may be a secret. */
export interface SchemaProblem {
  /** The path of the invalid value. For a missing property, that of the object that lacks it. */
  readonly path: Path;
  /** An `unknown-property` is about the key; the other codes are about the value. */
  readonly code: 'unknown-property' | 'missing-property' | 'wrong-type' | 'not-allowed' | 'constraint';
  readonly message: string;
  readonly hint?: string;
  /** The property that is missing. */
  readonly property?: string;
  readonly types?: readonly string[];
  readonly allowed?: readonly Value[];
  /** The property name or allowed value that was probably meant. */
  readonly suggestion?: string;
}

const MAX_LISTED = 12;
const TYPE_PHRASES = new Map(
  Object.entries({ null: 'null', integer: 'an integer', array: 'an array', object: 'an object' }),
);

const subject = (path: Path): string => (path.length === 0 ? 'The value' : `'${formatPath(path)}'`);
const quoted = (value: Value): string => (typeof value === 'string' ? `'${value}'` : formatJson(value));

function listed(words: readonly string[], conjunction: string): string {
  const shown =
    words.length > MAX_LISTED ? [...words.slice(0, MAX_LISTED), `${words.length - MAX_LISTED} more`] : words;
  return [shown.slice(0, -1).join(', '), shown.at(-1)].filter(Boolean).join(` ${conjunction} `);
}

export function unknownProperty(path: Path, known: readonly string[]): SchemaProblem {
  const suggestion = nearestName(String(path.at(-1)), known);
  const others = known.length > 0 ? `The properties are ${listed(known.map(quoted), 'and')}.` : undefined;
  const hint = suggestion === undefined ? others : `Did you mean '${suggestion}'?`;
  return { path, code: 'unknown-property', message: `There is no property ${subject(path)}.`, hint, suggestion };
}

export function missingProperty(path: Path, property: string, requiredBy?: string): SchemaProblem {
  const reason = requiredBy === undefined ? '' : ` when '${requiredBy}' is given`;
  const message = `The property ${subject([...path, property])} is required${reason}.`;
  return { path, code: 'missing-property', message, property };
}

export function missingOneOf(path: Path, properties: readonly string[]): SchemaProblem {
  const names = properties.map((property) => subject([...path, property]));
  return { path, code: 'missing-property', message: `The property ${listed(names, 'or')} is required.` };
}

export function wrongType(path: Path, value: Value, types: readonly string[]): SchemaProblem {
  const expected = listed(
    types.map((type) => TYPE_PHRASES.get(type) ?? `a ${type}`),
    'or',
  );
  const isBareScalar = ['bigint', 'number', 'boolean'].includes(typeof value);
  const hint = isBareScalar && types.includes('string') ? 'Put it in quotes to make it a string.' : undefined;
  const message = `${subject(path)} must be ${expected}, not ${describeKind(value)}.`;
  return { path, code: 'wrong-type', message, hint, types };
}

export function notAllowed(path: Path, value: Value, allowed: readonly Value[]): SchemaProblem {
  const words = allowed.filter((item) => typeof item === 'string');
  const suggestion = typeof value === 'string' ? nearestName(value, words) : undefined;
  const hint = suggestion === undefined ? undefined : `Did you mean '${suggestion}'?`;
  const message = `${subject(path)} must be ${listed(allowed.map(quoted), 'or') || 'left out'}.`;
  return { path, code: 'not-allowed', message, hint, allowed, suggestion };
}

/** @param rule Completes a sentence about the value: "must be at least 1". */
export const brokenRule = (path: Path, rule: string): SchemaProblem => ({
  path,
  code: 'constraint',
  message: `${subject(path)} ${rule}.`,
});

const count = (limit: string, one: string, many = `${one}s`): string => `${limit} ${limit === '1' ? one : many}`;

const RULES: Readonly<Record<string, (limit: string) => string>> = {
  minimum: (limit) => `must be at least ${limit}`,
  maximum: (limit) => `must be at most ${limit}`,
  exclusiveMinimum: (limit) => `must be more than ${limit}`,
  exclusiveMaximum: (limit) => `must be less than ${limit}`,
  multipleOf: (limit) => `must be a multiple of ${limit}`,
  minLength: (limit) => (limit === '1' ? 'must not be empty' : `must have at least ${limit} characters`),
  maxLength: (limit) => `must have at most ${count(limit, 'character')}`,
  pattern: (pattern) => `must match the pattern ${pattern}`,
  minItems: (limit) => `must have at least ${count(limit, 'item')}`,
  maxItems: (limit) => `must have at most ${count(limit, 'item')}`,
  uniqueItems: () => 'must not hold the same item twice',
  contains: () => 'must have an item of the form that the schema asks for',
  minContains: (limit) => `must have at least ${count(limit, 'item')} of the form that the schema asks for`,
  maxContains: (limit) => `must have at most ${count(limit, 'item')} of the form that the schema limits`,
  minProperties: (limit) => `must have at least ${count(limit, 'property', 'properties')}`,
  maxProperties: (limit) => `must have at most ${count(limit, 'property', 'properties')}`,
  oneOf: () => 'fits several forms of which the schema allows only one',
  not: () => 'has a form that the schema rules out',
};

/** A problem for a keyword whose message needs only the keyword's own value. */
export const brokenKeyword = (path: Path, keyword: string, limit: Value): SchemaProblem =>
  brokenRule(
    path,
    RULES[keyword]?.(typeof limit === 'string' ? `'${limit}'` : formatJson(limit)) ?? 'does not fit the schema',
  );
