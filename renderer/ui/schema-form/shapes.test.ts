import { formatJson, parseJson } from '#shared/value/json';
import { toMap, toValue } from '#shared/value/plain';
import { describe, expect, test } from 'vitest';
import { applyChange } from './change';
import { fieldsOf } from './fields';
import { blankOf, shapeFor } from './match-shape';
import { acceptsExtraProperties, shapesOf } from './shapes';
import { DOCUMENT_TEXT, EXPRESSION, NUMBER, YAML } from './text-codecs';

function shapesIn(plain) {
  const schema = toMap(plain);
  return { schema, shapes: shapesOf(schema, [schema]) };
}
const kindsIn = (plain) => shapesIn(plain).shapes.map(({ kind }) => kind);

describe('the control that a schema gets', () => {
  test.for([
    [{ type: ['string', 'null'] }, ['string']],
    [{ type: ['integer', 'number', 'boolean'] }, ['number', 'boolean']],
    [{ anyOf: [{ $ref: '#/$defs/a' }, { type: 'null' }], $defs: { a: { enum: ['x', 'y'] } } }, ['choice']],
    [{ oneOf: [{ const: 'auto' }, { const: 'off' }, { type: 'integer' }] }, ['choice', 'integer']],
    [{ properties: { a: {} }, anyOf: [{ required: ['a'] }, { required: ['b'] }] }, ['object']],
    [{ allOf: [{ type: 'array' }] }, ['array']],
    [{ $ref: '#' }, ['free']],
    [{ oneOf: [{ $ref: '#' }, { type: 'string' }] }, ['free', 'string']],
    [{ $ref: 'https://example.com/elsewhere.json' }, ['free']],
  ])('%j gives %j', ([schema, kinds]) => {
    expect(kindsIn(schema)).toEqual(kinds);
  });

  test('an object is shown as the branch that its fixed property names', () => {
    const branch = (kind, name) => ({ type: 'object', properties: { kind: { const: kind }, [name]: {} } });
    const { schema, shapes } = shapesIn({ oneOf: [branch('file', 'path'), branch('web', 'url')] });
    const shape = shapeFor(schema, shapes, toValue({ kind: 'web', path: 'stray' }), shapes[0]);
    expect(shape.label).toBe('web');
    expect(fieldsOf(schema, shape, []).map(({ step }) => step)).toEqual(['kind', 'url']);
    expect(blankOf(schema, shapes[0])).toEqual(toValue({ kind: 'file' }));
  });

  test('a value that no control can show is edited as YAML, and so never lost', () => {
    const { schema, shapes } = shapesIn({ type: 'string' });
    expect(shapeFor(schema, shapes, toValue({ secureString: 'x' })).kind).toBe('free');
    expect(shapeFor(schema, shapes, 5n).kind).toBe('string');
  });

  test('required fields come first, and read-only or unknown ones show only when they are set', () => {
    const { schema, shapes } = shapesIn({ required: ['b'], properties: { a: {}, id: { readOnly: true }, b: {} } });
    const names = (set) => fieldsOf(schema, shapes[0], set).map(({ step }) => step);
    expect(names([])).toEqual(['b', 'a']);
    expect(names(['typo', 'id'])).toEqual(['b', 'a', 'id', 'typo']);
    expect(acceptsExtraProperties(shapes[0])).toBe(false);
    expect(acceptsExtraProperties(shapesIn({ type: 'object' }).shapes[0])).toBe(true);
  });
});

describe('editing', () => {
  test('a change keeps the order of keys, and adds and removes items', () => {
    const changes = [
      { path: ['2'], value: 'two' },
      { path: ['list', 0], value: undefined },
      { path: ['list', 1], value: null },
      { path: ['new', 'deep'], value: true },
      { path: ['gone'], value: undefined },
    ];
    const result = changes.reduce(applyChange, parseJson('{"2":0,"gone":0,"1":0,"list":["a","b"]}'));
    expect(formatJson(result)).toBe('{"2":"two","1":0,"list":["b",null],"new":{"deep":true}}');
  });

  test('numbers keep every digit, and what is no number is not mistaken for one', () => {
    expect(NUMBER.read('9223372036854775807')).toEqual({ value: 2n ** 63n - 1n });
    expect(NUMBER.read('12abc')).toEqual({ value: '12abc' });
  });

  test('in a document, text in brackets stays text and an expression gets its brackets', () => {
    expect(DOCUMENT_TEXT.read('[main]')).toEqual({ value: '[[main]' });
    expect(DOCUMENT_TEXT.show('[[main]')).toBe('[main]');
    expect(EXPRESSION.read(EXPRESSION.show("[parameters('a')[0]]"))).toEqual({ value: "[parameters('a')[0]]" });
  });

  test('a free value reads back as it was shown, and faulty YAML gives no value', () => {
    for (const value of ['5', 5n, 'a\nb', toValue({ a: [1, 'x'] })])
      expect(YAML.read(YAML.show(value))).toEqual({ value });
    expect(YAML.read('{a: [')).toEqual({ fault: expect.stringContaining('Not valid') });
  });
});
