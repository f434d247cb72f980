import { describe, expect, test } from 'vitest';
import { namesOf, sampleScope } from '#testing/sample-scope';
import { failure } from '../problem/failure';
import { parseText } from '../text/parse';
import { toValue } from '../value/plain';
import { isSecret, markSecret, reveal } from '../value/value';
import { expressionDiagnostic, ExpressionError } from './error';
import { callFunction, evaluateText, evaluateValue } from './evaluate';
import { arityOf, parameterAt } from './functions/definition';
import { builtInFunctions } from './functions/registry';

const errorOf = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );

test('strings are evaluated at any depth, keys never, and results not again', async () => {
  const value = toValue({ '[add(1, 1)]': [['[add(1, 1)]', '[[x]']], again: "[concat('[add(1', ', 1)]')]" });
  expect(await evaluateValue(value, {})).toEqual(toValue({ '[add(1, 1)]': [[2, '[x]']], again: '[add(1, 1)]' }));
});

test('a misspelt name is placed in the file, with the right spelling as a fix', async () => {
  const text = `ports:\n  - '[add(parameters(''prot''), 1)]'`;
  const parsed = parseText({ file: 'a.yaml', text });
  const { code, place, fix } = expressionDiagnostic(
    await errorOf(evaluateValue(parsed.value, sampleScope)),
    parsed,
    [],
  );
  expect([code, place.line, text.slice(place.range.start, place.range.end)]).toEqual(['unknown-parameter', 2, 'prot']);
  expect(fix.edits).toEqual([{ range: place.range, text: 'port' }]);
});

test.each(["[envvar('HOME')]", "[reference('A/B:c')]", '[copyIndex()]', "[secret('a')]", "[path('a', 'b')]"])(
  'without a run, %s is not known yet',
  async (text) => expect((await errorOf(evaluateText(text, {}))).code).toBe('unavailable'),
);

test("the scope's own failure passes through as it is", async () => {
  const cause = failure('binding', 'No.');
  const variables = { declared: new Set(['a']), read: () => Promise.reject(cause) };
  expect(await errorOf(evaluateValue(["[string(variables('a'))]"], { variables }))).toBe(cause);
});

test('a function can be called with data, which is not evaluated', async () => {
  expect(await callFunction('first', [['[add(1, 1)]']], {})).toBe('[add(1, 1)]');
});

test.each([
  [['C:', 'Users', 'a'], 'C:\\Users\\a'],
  [['C:/x/', 'y', ''], 'C:/x/y\\'],
  [['C:\\x', 'D:\\y'], 'D:\\y'],
  [['C:\\x', '\\y'], 'C:\\y'],
  [['\\\\host\\share\\x', '/y'], '\\\\host\\share/y'],
])('on Windows, path() joins %j', async (parts, joined) => {
  expect(await callFunction('path', parts, { machine: { ...sampleScope.machine, isWindows: true } })).toBe(joined);
});

test.each([
  ['size', "[map(range(0, 10000), lambda('n', variables('big')))]"],
  ['size', "[join(range(0, 10000), variables('big'))]"],
  ['depth', "[array(variables('deep'))]"],
])('a result of excessive %s is refused, and the limit is named', async (_, text) => {
  const deep = Array.from({ length: 200 }).reduce((inner) => [inner], 1);
  const variables = namesOf({ big: 'x'.repeat(1_000_000), deep });
  expect((await errorOf(evaluateText(text, { variables }))).code).toBe('limit');
});

test('a lambda may read a large value for each item, but not make one', async () => {
  const variables = namesOf({ big: ['x'.repeat(1_000_000)] });
  const forEach = (body) => evaluateText(`[map(range(0, 1000), lambda('n', length(${body})))]`, { variables });
  expect(await forEach("variables('big')")).toHaveLength(1000);
  expect((await errorOf(forEach("array(variables('big'))"))).message).toContain('limit of 268435456 characters');
});

test('results that exceed the limit only together are refused at the one that exceeds it', async () => {
  const variables = namesOf({ big: 'x'.repeat(1_000_000) });
  const error = await errorOf(evaluateValue(Array(1000).fill("[variables('big')]"), { variables }));
  expect(error).toMatchObject({ code: 'limit', path: [33] });
});

describe('secrets', () => {
  const WORD = 'hunter2';
  const output = (type, value) => ({ parameters: [{ name: 'text', type: 'string' }], output: { type, value } });
  const scope = {
    ...sampleScope,
    parameters: namesOf({ word: markSecret(WORD), login: markSecret(toValue({ [WORD]: [WORD] })) }),
    functions: new Map([
      ['my.constant', output('string', 'plain')],
      ['my.number', output('int', "[int(parameters('text'))]")],
    ]),
  };

  test.each([
    ["[toUpper(parameters('word'))]", 'HUNTER2'],
    ["[length(parameters('word'))]", 7n],
    ["[parameters('login').hunter2[0]]", WORD],
    ["[createObject('hunter2', 1)[parameters('word')]]", 1n],
    ["[if(empty(parameters('word')), 'none', 'some')]", 'some'],
    ["[filter(createArray('a'), lambda('x', equals(lambdaVariables('x'), parameters('word'))))]", []],
    ["[my.constant(parameters('word'))]", 'plain'],
    ["[secret('name', '', 'A/B')]", 'name,undefined,A/B'],
  ])('%s works on the real value, and gives a secret', async (text, real) => {
    const value = await evaluateText(text, scope);
    expect([isSecret(value), reveal(value)]).toEqual([true, real]);
  });

  test.each([
    "[parameters('login').hunter3]",
    "[variables('site')[parameters('word')]]",
    "[map(parameters('login').hunter2, lambda('x', int(lambdaVariables('x'))))]",
    "[filter(range(0, 1), lambda('x', parameters('word')))]",
    "[my.number(parameters('word'))]",
  ])('the error of %s does not show one', async (text) => {
    const { message, hint } = await errorOf(evaluateText(text, scope));
    expect(`${message} ${hint}`).not.toContain(WORD);
  });

  test('no function reveals a secret argument in its result or in its error', async () => {
    const samples = {
      string: `{${WORD}`,
      integer: -7654321n,
      number: -7654321n,
      boolean: true,
      array: [WORD],
      object: toValue({ [WORD]: 1 }),
    };
    for (const definition of builtInFunctions.values()) {
      const { min, max } = arityOf(definition);
      if (max === 0) continue;
      const args = Array.from({ length: min || 1 }, (_, at) =>
        markSecret(samples[parameterAt(definition, at).types[0]] ?? null),
      );
      const outcome = await callFunction(definition.name, args, scope).catch((error) => error);
      if (outcome instanceof ExpressionError)
        expect(`${outcome.message} ${outcome.hint}`).not.toMatch(/hunter2|7654321/);
      else expect(isSecret(outcome), definition.name).toBe(true);
    }
  });
});
