import { expect, test } from 'vitest';
import { toMap, toPlain } from '../value/plain';
import { keyProperties } from './keys';
import { describeProperties } from './properties';
import { markSensitive } from './sensitive';

const schema = toMap({
  required: ['name'],
  properties: {
    name: { $ref: '#/$defs/name' },
    _exist: { $ref: 'https://aka.ms/dsc/schemas/v3/resource/properties/exist.json' },
    users: { type: 'array', items: { $ref: '#/$defs/user' } },
  },
  oneOf: [
    { properties: { mode: { const: 'fast' } }, required: ['mode'] },
    { properties: { mode: { const: 'safe' }, since: { type: ['string', 'null'], readOnly: true } } },
  ],
  $defs: {
    name: { type: 'string', description: 'The site.', 'x-keyProperty': true },
    user: {
      type: 'object',
      required: ['id'],
      properties: { id: {}, password: { 'x-sensitive': true }, deputy: { $ref: '#/$defs/user' } },
    },
  },
});

test('the table has the properties of every branch, with what their references say', () => {
  expect(describeProperties(schema)).toMatchObject([
    { name: 'name', type: 'string', description: 'The site.', required: true, key: true },
    { name: '_exist', type: 'boolean', default: true, required: false, key: false },
    { name: 'users', type: 'array of object' },
    { name: 'mode', allowed: ['fast', 'safe'], required: false },
    { name: 'since', type: 'string or null', readOnly: true },
  ]);
});

test('the items of an array have rows of their own, and a recursive definition ends', () => {
  const rows = [
    { name: 'id', type: 'any', required: true },
    { name: 'password', sensitive: true },
    { name: 'deputy', children: [] },
  ];
  expect(describeProperties(schema)[2]?.children).toMatchObject(rows);
  expect(describeProperties(schema, ['users', 4, 'deputy'])).toMatchObject(rows);
});

test('keys are the marked top-level properties', () => {
  expect(keyProperties(schema)).toEqual(['name']);
});

test('sensitive properties become secrets at any depth', () => {
  const state = toMap({ password: 'public', users: [{ id: 1, password: 'a', deputy: { password: { b: 1 } } }] });
  expect(toPlain(markSensitive(schema, state))).toEqual({
    password: 'public',
    users: [{ id: 1, password: '<secureValue>', deputy: { password: '<secureValue>' } }],
  });
});
