import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { toMap, toValue } from '../value/plain';
import { Secret } from '../value/secret';
import type { Value } from '../value/value';
import { schemaWarnings, validateAgainst } from './validate';

const DRAFT_7 = 'http://json-schema.org/draft-07/schema#';
const DRAFT_2019 = 'https://json-schema.org/draft/2019-09/schema';
const UNKNOWN = '[expression]';
const isUnknown = (leaf: Value) => leaf === UNKNOWN;

const problems = (schema: object, value: unknown) => validateAgainst(toMap(schema), toValue(value), { isUnknown });
const messages = (schema: object, value: unknown) => problems(schema, value).map(({ message }) => message);
const fits = (schema: object, value: unknown) => problems(schema, value).length === 0;
const withProperty = (a: unknown, rest = {}) => ({ properties: { a }, ...rest });

describe('a problem names the place and the rule', () => {
  test.each([
    [{ type: 'string' }, 1, "'a' must be a string, not an integer."],
    [{ type: 'string', enum: ['x'] }, 1, "'a' must be a string, not an integer."],
    [{ type: ['integer', 'null'] }, 1.5, "'a' must be an integer or null, not a number with a fraction."],
    [{ enum: ['on', 'off', 3] }, 'x', "'a' must be 'on', 'off' or 3."],
    [{ maximum: 10 }, 11, "'a' must be at most 10."],
    [{ minLength: 1 }, '', "'a' must not be empty."],
    [{ pattern: '^\\d+$' }, 'x', "'a' must match the pattern '^\\d+$'."],
    [{ pattern: '^\\d+$', 'x-patternRule': 'must be digits' }, 'x', "'a' must be digits."],
    [{ items: { type: 'integer' } }, [1, 'x'], "'a[1]' must be an integer, not a string."],
    [{ uniqueItems: true }, [1, 1], "'a' must not hold the same item twice."],
    [{ contains: { const: 1 } }, [2, 3], "'a' must have an item of the form that the schema asks for."],
    [{ required: ['b'] }, {}, "The property 'a.b' is required."],
    [{ dependentRequired: { b: ['c'] } }, { b: 1 }, "The property 'a.c' is required when 'b' is given."],
    [{ not: { required: ['b', 'c'] } }, { b: 1, c: 1 }, "'a' must not have 'b' together with 'c'."],
    [{ propertyNames: { maxLength: 1 } }, { 'b/c': 1 }, "'a.b/c' is not an allowed name."],
    [{ if: { minimum: 5 }, then: { multipleOf: 2 } }, 7, "'a' must be a multiple of 2."],
    [false, 1, "'a' is not allowed here."],
    [{ anyOf: [{ type: 'string' }, { type: 'null' }] }, 1, "'a' must be a string or null, not an integer."],
    [{ anyOf: [{ type: 'null' }, { type: 'integer', minimum: 1 }] }, 0, "'a' must be at least 1."],
    [{ oneOf: [{ const: 'x' }, { const: 'y' }] }, 'z', "'a' must be 'x' or 'y'."],
    [{ oneOf: [{ required: ['b'] }, { required: ['c'] }] }, {}, "The property 'a.b' or 'a.c' is required."],
    [{ oneOf: [{ minimum: 1 }, { minimum: 2 }] }, 3, "'a' fits several forms of which the schema allows only one."],
  ])('%j refuses %j', (schema, value, message) => {
    expect(messages(withProperty(schema), { a: value })).toEqual([message]);
  });

  test('a misspelt property or value gets the right spelling', () => {
    const schema = { properties: { state: { enum: ['running'] }, name: {} }, additionalProperties: false };
    expect(problems(schema, { state: 'Running', nmae: 'x' })).toMatchObject([
      { code: 'not-allowed', path: ['state'], allowed: ['running'], suggestion: 'running' },
      { code: 'unknown-property', path: ['nmae'], suggestion: 'name' },
    ]);
  });

  test('of several forms, the one that the value selects is explained', () => {
    const form = (kind: string, ...required: string[]) => ({ properties: { kind: { const: kind } }, required });
    expect(messages({ oneOf: [form('file'), form('link', 'to', 'from')] }, { kind: 'link' })).toEqual([
      "The property 'to' is required.",
      "The property 'from' is required.",
    ]);
  });

  test('a declared property with an error is not also called unknown', () => {
    const schema = { allOf: [withProperty({ type: 'string' })], unevaluatedProperties: false };
    expect(problems(schema, { a: 1, b: 1 }).map(({ code }) => code)).toEqual(['wrong-type', 'unknown-property']);
  });

  test('a secret is validated by its content, and neither its text nor its keys are quoted', () => {
    const schema = { properties: { a: { maxLength: 3 }, b: { additionalProperties: false }, c: { type: 'string' } } };
    const value = { a: new Secret('quince'), b: new Secret(toMap({ medlar: 1 })), c: new Secret('fine') };
    expect(messages(schema, value)).toEqual([
      "'a' must have at most 3 characters.",
      "'b' holds a secret that does not fit the schema.",
    ]);
  });
});

describe('dialects', () => {
  test('keywords beside a reference count only after draft 07', () => {
    const schema = withProperty({ $ref: '#/definitions/n', minimum: 5 }, { definitions: { n: { type: 'integer' } } });
    expect([fits({ ...schema, $schema: DRAFT_7 }, { a: 1 }), fits(schema, { a: 1 })]).toEqual([true, false]);
  });

  test('a keyword of a later draft is an unknown one', () => {
    const schema = { prefixItems: [{ type: 'string' }] };
    expect([fits({ ...schema, $schema: DRAFT_2019 }, [1]), fits(schema, [1])]).toEqual([true, false]);
    expect(fits({ $schema: DRAFT_7, unevaluatedProperties: false }, { a: 1 })).toBe(true);
  });

  test('formats, unknown keywords and ill-formed keywords pass', () => {
    expect(fits(withProperty({ format: 'ipv4', 'x-unit': 's', required: true, enum: 3 }), { a: 'web' })).toBe(true);
  });

  test('large integers that differ in the last digit are not the same item', () => {
    expect(fits({ uniqueItems: true }, [2n ** 62n, 2n ** 62n + 1n])).toBe(true);
  });

  test.each([
    ['^[\\w-.]+\\:\\_$', 'a-b.c:_', 'a b:_'],
    ['^{\\w+}]$', '{id}]', 'id'],
    ['(?i)^(yes|[a-c]+)$', 'aBC', 'D'],
    ['\\A(?P<n>\\d{2})\\z', '12', '123'],
  ])('the pattern %s works though the u flag refuses it', (pattern, good, bad) => {
    expect([fits({ pattern }, good), fits({ pattern }, bad)]).toEqual([true, false]);
  });
});

describe('references', () => {
  test.each([
    'https://aka.ms/dsc/schemas/v3/resource/properties/exist.json',
    'https://aka.ms/dsc/schemas/v3.1.0/bundled/resource/properties/purge.json',
    'https://raw.githubusercontent.com/PowerShell/DSC/main/schemas/2024/04/resource/properties/ensure.json',
  ])('%s is known without fetching', ($ref) => {
    expect(messages(withProperty({ $ref }), { a: 1 })).toEqual([expect.stringContaining('not an integer')]);
    expect(schemaWarnings(toMap({ $ref }))).toEqual([]);
  });

  test('any other address, or a pattern that cannot be read, accepts anything with a warning', () => {
    const schema = { $ref: 'https://example.invalid/port.json', pattern: '(' };
    expect(fits(schema, 'x')).toBe(true);
    expect(schemaWarnings(toMap(schema))).toEqual([
      expect.stringContaining("'('"),
      expect.stringContaining('port.json'),
    ]);
  });

  test('ids, anchors and escaped pointers are followed', () => {
    const schema = {
      $id: 'https://example.invalid/schemas/root.json',
      properties: { a: { $ref: 'port.json' }, b: { $ref: '#flag' }, c: { $ref: '#/$defs/x~1y%20z' } },
      $defs: {
        bundled: { $id: '/schemas/port.json', $ref: '#/$defs/n', $defs: { n: { type: 'integer' } } },
        flag: { $anchor: 'flag', type: 'boolean' },
        'x/y z': { type: 'null' },
      },
    };
    expect(problems(schema, { a: '', b: '', c: '' }).map(({ types }) => types)).toEqual([
      ['integer'],
      ['boolean'],
      ['null'],
    ]);
  });

  test('a recursive schema reaches any depth, and an endless one is a problem rather than a crash', () => {
    expect(messages({ type: 'object', ...withProperty({ $ref: '#' }) }, { a: { a: 1 } })).toEqual([
      "'a.a' must be an object, not an integer.",
    ]);
    expect(messages({ $ref: '#' }, 1)).toEqual([expect.stringContaining('refers to itself')]);
  });
});

describe('a value that is not known yet', () => {
  test.each([
    [withProperty({ type: 'integer', enum: [1] })],
    [{ oneOf: [withProperty({ const: 1 }), withProperty({ const: 2 })] }],
    [{ oneOf: [withProperty({ type: 'string' }), withProperty({ minLength: 1 })] }],
    [{ if: withProperty({ const: 1 }), else: { required: ['b'] } }],
    [{ not: withProperty({ type: 'string' }) }],
    [{ const: { a: 1 } }],
    [{ allOf: [withProperty({ type: 'integer' })], unevaluatedProperties: false }],
  ])('passes %j', (schema) => {
    expect([fits(schema, { a: UNKNOWN }), fits(schema, { a: 'known' })]).toEqual([true, false]);
  });

  test('hides no error that is certain', () => {
    const schema = {
      ...withProperty({}),
      additionalProperties: false,
      if: withProperty({ const: 1 }),
      then: { required: ['c'] },
    };
    expect(problems(schema, { a: 1, b: UNKNOWN }).map(({ code }) => code)).toEqual([
      'missing-property',
      'unknown-property',
    ]);
  });
});

test('no schema, however ill-formed, makes validation throw', () => {
  const keyword = fc.constantFrom(
    ...['type', 'enum', 'const', 'required', 'properties', 'patternProperties', 'items', 'anyOf', 'oneOf', 'not', 'if'],
    ...['then', '$ref', '$id', 'pattern', 'dependencies', 'dependentRequired', 'contains', 'minContains', 'a'],
  );
  const { node } = fc.letrec((tie) => ({
    node: fc.dictionary(keyword, tie('held'), { maxKeys: 3 }),
    held: fc.oneof(
      { maxDepth: 3 },
      fc.jsonValue({ maxDepth: 1 }),
      tie('node'),
      fc.array(tie('node'), { maxLength: 2 }),
    ),
  }));
  fc.assert(
    fc.property(node, fc.oneof(node, fc.jsonValue({ maxDepth: 2 })), (schema, value) =>
      messages(schema, value).every((message) => message.endsWith('.')),
    ),
    { seed: 1, numRuns: 500 },
  );
});
