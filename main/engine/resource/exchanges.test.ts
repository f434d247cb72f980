import { expect } from 'vitest';
import { toMap } from '#shared/value/plain';
import { contextIn } from '#testing/context';
import { manifest, printing, shell, writeJson } from '#testing/manifests';
import { test } from '#testing/test';
import { discover } from '../catalog/discover';
import { redactExchanges } from './exchanges';
import { openResource } from './open';

const SECRETIVE = { properties: { pin: { 'x-sensitive': true } } };

async function exchangeOf(folder, get, given, embedded = {}) {
  await writeJson(folder, 'a.dsc.resource.json', manifest('Lab/A', { get, schema: { embedded } }));
  const exchanges = [];
  const context = { ...(await contextIn(folder)).context, onExchange: (each) => exchanges.push(each) };
  const catalog = await discover(context);
  const input = toMap(given);
  const resource = openResource(await catalog.find({ type: 'Lab/A' }, context), catalog);
  await resource.get({ input }, context).catch(() => undefined);
  return redactExchanges(exchanges, { schema: toMap(embedded), input }, context)[0];
}

test('a call without secrets is told exactly, even when it fails', async ({ folder }) => {
  const script = 'echo "{ broken"; echo why >&2; exit 3';
  expect(await exchangeOf(folder, { ...shell(script), input: 'stdin' }, { a: 1 })).toMatchObject({
    command: [expect.stringMatching(/\/sh$/), '-c', script, 'sh'],
    folder: folder.root,
    stdin: '{"a":1}',
    stdout: '{ broken\n',
    stderr: 'why\n',
    exitCode: 3,
  });
});

test('a secret is masked in arguments, variables and output, though it is no string or is spelt otherwise', async ({
  folder,
}) => {
  await folder.write('state', '{"pin": 1357, "word": "\\u006fld-word"}');
  const get = { ...shell('cat state; echo "old-word" >&2', { jsonInputArg: '-i' }), input: 'env' };
  const exchange = await exchangeOf(folder, get, { pin: 2468, word: { secureString: 'new-word' }, id: 'a' }, SECRETIVE);
  expect(exchange).toMatchObject({
    stdout: '{"pin":"<secureValue>","word":"<secureValue>"}',
    stderr: '<secureValue>\n',
  });
  expect(exchange.command.at(-1)).toBe('{"pin":"<secureValue>","word":"<secureValue>","id":"a"}');
  expect([...exchange.variables.values()]).toEqual(['<secureValue>', '<secureValue>', 'a']);
});

test('output that is not JSON is withheld where it may hold a secret', async ({ folder }) => {
  expect((await exchangeOf(folder, printing('pin=1357'), {}, SECRETIVE)).stdout).toMatch(/^\(Not shown/);
});
