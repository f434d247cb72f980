import { existsSync } from 'node:fs';
import { expect } from 'vitest';
import { cli } from '#testing/cli';
import { manifest, shell, writeJson } from '#testing/manifests';
import { test } from '#testing/test';

const SHOW = `if [ -e state ]; then echo "{\\"id\\":\\"a\\",\\"text\\":\\"$(cat state)\\",\\"n\\":$(wc -l <sets)}"; else echo '{"id":"a","_exist":false}'; fi`;
const WRITE = 'printf %s "$text" >state; touch sets';
const properties = {
  id: { type: 'string', 'x-keyProperty': true },
  text: { type: 'string', description: 'What it says.', default: 'hi' },
  rules: { type: 'array', items: { properties: { port: { enum: [80, 443] } } } },
};

/** A sound resource, but for the scripts that are given. */
const install = (folder, scripts = {}) => {
  const {
    get = SHOW,
    set = `[ "$1" ] || { ${WRITE}; }`,
    remove = 'rm -f state',
    list = `[ ! -e state ] || { ${SHOW}; }`,
  } = scripts;
  const operations = {
    get: { ...shell(get), input: 'env' },
    set: { ...shell(set, { whatIfArg: '-w' }), input: 'env' },
    delete: { ...shell(remove), input: 'env' },
    export: shell(list),
  };
  const schema = { embedded: { required: ['id'], properties } };
  return writeJson(folder, 'a.dsc.resource.json', manifest('Lab/A', { ...operations, schema }));
};

async function check(folder, args = ['-r', 'Lab/A', '-i', '{id: a, text: b}', '--allow-changes']) {
  const { stdout, exitCode } = await cli(folder, ['resource', 'check', ...args]);
  const named = (wanted) => JSON.parse(stdout).rules.flatMap(({ name, status }) => (status === wanted ? name : []));
  return { exitCode, failed: named('failed'), passed: named('passed') };
}

test('a sound resource passes, and the instance is gone afterwards', async ({ folder }) => {
  await install(folder);
  const passed = ['get', 'what-if', 'set', 'idempotence', 'export', 'removal'];
  expect(await check(folder)).toEqual({ exitCode: 0, failed: [], passed });
  expect(existsSync(folder.path('state'))).toBe(false);
});

test.for([
  ['get', { get: `echo '{"id":7}'` }],
  ['what-if', { set: WRITE }],
  ['set', { set: 'true' }],
  ['idempotence', { set: `[ "$1" ] || { ${WRITE}; echo >>sets; }` }],
  ['export', { list: `echo '{"id":"a","text":"other"}'` }],
  ['export', { list: 'true' }],
  ['removal', { remove: 'true' }],
  ['removal', { remove: 'rm state' }],
])('a resource that breaks the rule of %s fails that rule alone', async ([rule, scripts], { folder }) => {
  await install(folder, scripts);
  expect(await check(folder)).toMatchObject({ exitCode: 5, failed: [rule] });
});

test('without --allow-changes not even a what-if is run', async ({ folder }) => {
  await install(folder, { set: WRITE, remove: 'touch state' });
  expect(await check(folder, ['-r', 'Lab/A', '-i', 'id: a'])).toEqual({ exitCode: 0, failed: [], passed: ['get'] });
  expect(existsSync(folder.path('state'))).toBe(false);
});

test('an instance that was there before the check is not removed', async ({ folder }) => {
  const path = await folder.write('motd', 'same');
  const args = ['-r', 'DscConsole/File', '-i', JSON.stringify({ path, content: 'same' }), '--allow-changes'];
  expect(await check(folder, args)).toMatchObject({ exitCode: 0, passed: expect.not.arrayContaining(['removal']) });
  expect(await folder.read('motd')).toBe('same');
});

test('explain describes a type, or one property by its path', async ({ folder }) => {
  await install(folder);
  const explain = (...args) => cli(folder, ['resource', 'explain', '-r', 'lab/a', ...args]);
  expect((await explain()).stdout).toMatch(
    /^Lab\/A 1.0.0\n.*id {2}string, key, required\n.*What it says.\n +Default: "hi"/s,
  );
  expect((await explain('--property', 'rules.port')).stdout).toBe('rules.port  any\n    One of: 80, 443\n');
  expect(await explain('--property', 'txet')).toMatchObject({ exitCode: 2, stderr: expect.stringContaining("'text'") });
});
