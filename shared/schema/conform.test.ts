import { expect, test } from 'vitest';
import { toMap, toPlain, toValue } from '../value/plain';
import { holdsSecret } from '../value/value';
import { conform, LENIENT } from './conform';
import { markSensitive, SENSITIVE } from './sensitive';
import { validateAgainst } from './validate';

const schema = toMap({
  [LENIENT]: true,
  type: 'object',
  additionalProperties: false,
  properties: {
    Name: { type: 'string' },
    Token: { type: 'string', [SENSITIVE]: true },
    Ensure: { type: 'string', enum: ['Present', 'Absent'] },
    Bindings: {
      type: 'array',
      items: { type: 'object', properties: { Port: { type: 'integer' }, Tls: { type: 'boolean' } } },
    },
  },
});
const problemsIn = (value: object) => validateAgainst(schema, toValue(value)).map(({ code, path }) => [code, ...path]);

test('a value gets the names, the allowed values and the types of the schema', () => {
  const written = toValue({ name: 7, ENSURE: 'absent', bindings: { port: '80', tls: 'False' } });
  expect(toPlain(conform(schema, written))).toEqual({
    Name: '7',
    Ensure: 'Absent',
    Bindings: [{ Port: 80, Tls: false }],
  });
});

test('a problem has the path as it was written', () => {
  expect(problemsIn({ name: null, bindings: { port: 'eighty' } })).toEqual([['wrong-type', 'bindings', 'port']]);
});

test('a second spelling of a name is refused', () => {
  expect(problemsIn({ name: 'a', Name: 'b' })).toEqual([['unknown-property', 'name']]);
});

test('a sensitive property is a secret in any case, unless it has no value', () => {
  const isSecret = (token: string | null) => holdsSecret(markSensitive(schema, toValue({ token })));
  expect([isSecret('x'), isSecret(null)]).toEqual([true, false]);
});
