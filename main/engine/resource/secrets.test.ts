import fc from 'fast-check';
import { expect } from 'vitest';
import { OPERATIONS } from '#shared/run/events';
import { formatJson } from '#shared/value/json';
import { toMap, toPlain, toValue } from '#shared/value/plain';
import { REDACTED, Secret } from '#shared/value/secret';
import { reveal } from '#shared/value/value';
import { contextIn } from '#testing/context';
import { openScripted, prints, scripted, SCRIPTED_TYPE, writeManifest } from '#testing/scripted-resource';
import { test } from '#testing/test';
import { runDocument } from '../run/run';
import { validateConfiguration } from '../run/validate';

const plain = (result: unknown) => toPlain(toValue(result));
const withPass = (pass: object) => ({ embedded: { properties: { pass } } });
const input = toMap({ pass: new Secret('new-pin') });
const get = scripted('get', prints({ pass: 'old-pin', note: 'not new-pin yet' }));

test('a secret goes wrapped where the schema allows, and is then not compared', async ({ folder }) => {
  const { resource, context, sentTo } = await openScripted(folder, { get });
  expect(plain(await resource.test({ input }, context))).toEqual({
    desiredState: { pass: REDACTED },
    actualState: { pass: REDACTED, note: `not ${REDACTED} yet` },
    inDesiredState: true,
    differingProperties: [],
  });
  expect(await sentTo('get')).toEqual({ pass: { secureString: 'new-pin' } });
});

test('a secret goes plain where the schema wants a string, is compared, and stays usable', async ({ folder }) => {
  const { resource, context, sentTo } = await openScripted(folder, { get, schema: withPass({ type: 'string' }) });
  const result = await resource.test({ input: toMap({ pass: { secureString: 'new-pin' } }) }, context);
  expect(plain(result)).toMatchObject({ actualState: { pass: REDACTED }, differingProperties: ['pass'] });
  expect(plain(reveal(toValue(result)))).toMatchObject({ actualState: { pass: 'old-pin' } });
  expect(await sentTo('get')).toEqual({ pass: 'new-pin' });
});

test('a secret goes plain through the environment', async ({ folder }) => {
  const { resource, context } = await openScripted(folder, {
    get: scripted('get', 'echo $pass > seen; echo {}', { input: 'env' }),
  });
  await resource.get({ input }, context);
  expect(await folder.read('seen')).toBe('new-pin\n');
});

test('an old secret in an array is hidden wherever its item has moved', async ({ folder }) => {
  const users = [
    { id: 'b', pass: 'public' },
    { id: 'a', pass: 'old-pin' },
  ];
  const { resource, context } = await openScripted(folder, { get: scripted('get', prints({ users })) });
  const desired = toMap({ users: [{ id: 'a', pass: new Secret('new-pin') }, users[0]] });
  expect(plain(await resource.get({ input: desired }, context))).toEqual({
    actualState: { users: [users[0], { id: 'a', pass: REDACTED }] },
  });
});

test('what a resource declares secret is hidden in exports too, wherever its text turns up', async ({ folder }) => {
  const states = prints({ url: 'db://old-pin@host' }, { pass: 'old-pin', key: { secureObject: { k: 1 } } });
  const keys = { export: scripted('export', states), schema: withPass({ 'x-sensitive': true }) };
  const { resource, context } = await openScripted(folder, keys);
  expect(plain(await resource.export({}, context))).toEqual([
    { url: `db://${REDACTED}@host` },
    { pass: REDACTED, key: REDACTED },
  ]);
});

test('a sensitive number shows in no event, and its source line in no error', async ({ folder }) => {
  await writeManifest(folder, { get, schema: withPass({ type: 'string', 'x-sensitive': true }) });
  const { context } = await contextIn(folder);
  const text = `$schema: x\nresources:\n  - type: ${SCRIPTED_TYPE}\n    properties: {pass: 4071505518}`;
  const document = { file: 'a.yaml', text };
  const events: unknown[] = [];
  const { failure } = await runDocument(
    { operation: 'test', document, onEvent: (event) => events.push(event) },
    context,
  );
  const findings = await validateConfiguration({ document }, context);
  expect(failure?.message).toContain("'pass' must be a string");
  expect(formatJson(toValue([events, failure?.diagnostics, findings]))).not.toContain('4071505518');
});

test('a secret that comes back as a key is hidden, but a name that a secret happens to spell is not', async ({
  folder,
}) => {
  const set = scripted('set', prints({ password: 'x', 'token-of-ida': true, name: 1 }), { return: 'state' });
  const { resource, context } = await openScripted(folder, { get, set });
  const secrets = toMap({ password: new Secret('password'), token: new Secret('token-of-ida'), pin: new Secret('am') });
  const { afterState, changedProperties } = await resource.set({ input: secrets }, context);
  expect(plain(afterState)).toEqual({ password: REDACTED, [REDACTED]: true, name: 1 });
  expect(changedProperties).toEqual(['password', REDACTED, 'name']);
});

const MARK = 'q7zx';

/** Resources that repeat their input in every way that they can. */
const SCRIPTS = [
  'cat $0.in >&2; cat $0.in',
  'cat $0.in >&2; exit 3',
  'printf \'{"warn":%s}\\n\' "$(cat $0.in)" >&2; printf \'{"copy":%s,"_metadata":{"seen":%s}}\' "$(cat $0.in)" "$(cat $0.in)"',
  'echo not JSON; cat $0.in',
];

const scenario = fc.record({
  secret: fc
    .array(fc.constantFrom(...'a "\\\n\té$*[\'😀'), { minLength: 1, maxLength: 4 })
    .map((parts) => MARK + parts.join(MARK)),
  operation: fc.constantFrom(...OPERATIONS),
  script: fc.constantFrom(...SCRIPTS),
  schema: fc.constantFrom({}, { type: 'string' }, { type: 'integer' }, { enum: ['other'] }),
  source: fc.constantFrom(
    "[parameters('text')]",
    "[concat('a-', parameters('text'))]",
    "[parameters('object')]",
    "[parameters('object').inner]",
    ["[parameters('text')]"],
    undefined,
  ),
});

test('no secret appears in any result, event or log of a run', { timeout: 60_000 }, async ({ folder }) => {
  const property = fc.asyncProperty(scenario, async ({ secret, operation, script, schema, source }) => {
    const operations = ['get', 'set', 'export'].map((name) => [name, scripted(name, script, { return: 'state' })]);
    const isLiteral = source === undefined;
    await writeManifest(folder, {
      ...Object.fromEntries(operations),
      schema: withPass({ ...schema, 'x-sensitive': isLiteral }),
    });
    const document = {
      $schema: 'https://aka.ms/dsc/schemas/v3/bundled/config/document.json',
      parameters: isLiteral
        ? {}
        : {
            text: { type: 'secureString', defaultValue: secret },
            object: { type: 'secureObject', defaultValue: { inner: secret } },
          },
      resources: [{ name: 'a', type: SCRIPTED_TYPE, properties: { pass: source ?? secret } }],
    };
    const { context, logged } = await contextIn(folder, { traceLevel: 'trace' });
    const events: { kind: string }[] = [];
    const { printed, failure } = await runDocument(
      {
        operation,
        document: { file: 'a.json', text: JSON.stringify(document, null, 1) },
        onEvent: (event) => events.push(event),
      },
      context,
    );
    expect(events.map(({ kind }) => kind)).toContain('instanceFinished');
    expect(formatJson(toValue([printed, failure?.message, failure?.diagnostics, events, logged]))).not.toContain(MARK);
  });
  await fc.assert(property, { seed: 15, numRuns: 120 });
});
