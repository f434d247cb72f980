import { expect, test } from 'vitest';
import { z } from 'zod';
import { summarize } from '../problem/diagnostic';
import { formatJson } from '../value/json';
import { anyObject, anyValue, byName, jsonSchemaOf, looseModel, numeric, strictModel } from '../value/model';
import { parseStrictly } from './parse';
import { readModel } from './read-model';

const server = strictModel({
  name: z.string(),
  port: numeric(z.int().min(1, 'must be at least 1')).optional(),
  role: z.enum(['web', 'db']).optional(),
  disks: byName(looseModel({ bytes: z.bigint() })).optional(),
  fallback: anyValue.optional(),
  properties: anyObject.optional(),
});

function read(text) {
  const parsed = parseStrictly({ file: 'f', text });
  return readModel(server, parsed.value, parsed);
}

test('free-form parts keep their exact integers and key order', () => {
  const { model } = read(
    '{name: a, port: 80, properties: {b: 9007199254740993, 1: x}, disks: {sda: {bytes: 1, x: 2}}}',
  );
  expect(model.port).toBe(80);
  expect(formatJson(model.properties)).toBe('{"b":9007199254740993,"1":"x"}');
  expect(model.disks).toEqual(new Map([['sda', { bytes: 1n }]]));
});

test('a null is the same as leaving a key out, unless null is a value for that key', () => {
  expect(read('name: a\nport:\nfallback:').model).toEqual({ name: 'a', fallback: null });
});

test.each([
  ['port: 1', "f:1:1: 'name' is required."],
  ['name: 5', "f:1:7: 'name' must be a string, not an integer."],
  ['name: 5.0', "f:1:7: 'name' must be a string, not a number."],
  ['name: a\nport: 0', "f:2:7: 'port' must be at least 1."],
  ['name: a\nrole: mail', "f:2:7: 'role' must be one of 'web', 'db', not 'mail'."],
  ['name: a\ndisks: {sda: {bytes: x}}', "f:2:22: 'disks.sda.bytes' must be an integer, not a string."],
  ['name: a\nproperties: []', "f:2:13: 'properties': Expected an object."],
  ['[]', 'f:1:1: The top level must be an object, not an array.'],
  ['Name: a', "f:1:1: The key 'Name' is not known. Did you mean 'name'?"],
  ['name: a\n__proto__: 1', "f:2:1: The key '__proto__' is not known. The known keys are: name, port,"],
])('%j is refused with its place and cause', (text, summary) => {
  expect(summarize(read(text).diagnostics[0])).toContain(summary);
});

test.each([
  ['Name: a', 'name: a'],
  ['{"Name": "a"}', '{"name": "a"}'],
])('the quick fix corrects the key in %s', (text, mended) => {
  const [{ range, text: inserted }] = read(text).diagnostics[0].fix.edits;
  expect(text.slice(0, range.start) + inserted + text.slice(range.end)).toBe(mended);
});

test('a model gives its JSON Schema', () => {
  expect(jsonSchemaOf(server)).toMatchObject({
    required: ['name'],
    additionalProperties: false,
    properties: {
      port: { type: 'integer', minimum: 1 },
      disks: { type: 'object', additionalProperties: { properties: { bytes: { type: 'integer' } } } },
      properties: { type: 'object' },
    },
  });
});
