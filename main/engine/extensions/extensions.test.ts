import { expect } from 'vitest';
import { contextIn } from '#testing/context';
import type { Folder } from '#testing/folder';
import { manifest, printing, shell, writeJson } from '#testing/manifests';
import { test } from '#testing/test';
import { discover } from '../catalog/discover';
import { readSource } from '../input/read-source';
import { lookUpSecret } from './secret';

/** Installs the extensions as Lab/E0, Lab/E1 and so on. */
async function install(folder: Folder, ...operations: object[]) {
  await writeJson(folder, 'all.dsc.manifests.json', {
    extensions: operations.map((keys, i) => manifest(`Lab/E${i}`, keys)),
  });
  const { context, logged } = await contextIn(folder);
  const catalog = await discover(context);
  return {
    logged,
    secret: async (vault?: string, type?: string) => (await lookUpSecret('db', vault, type, catalog, context)).reveal(),
    read: (path: string) => readSource(path, catalog, context),
  };
}

test.for([
  [' pear ', ' pear '],
  ['pear\r', 'pear'],
  ['{"secureString":"two\\nlines"}', 'two\nlines'],
  ['{"secureString":"a","b":1}', '{"secureString":"a","b":1}'],
])('the line %j is the secret %j', async ([line, value], { folder }) => {
  expect(await (await install(folder, { secret: printing(line) })).secret()).toBe(value);
});

test('the vault goes to the arguments and to stdin, unless it is empty', async ({ folder }) => {
  const { secret } = await install(folder, {
    secret: shell('echo "$* <$(cat)>"', { nameArg: '-n' }, { vaultArg: '-v' }),
  });
  expect([await secret('team'), await secret('')]).toEqual(['-n db -v team <team>', '-n db <>']);
});

test("an extension's own messages never show the secret", async ({ folder }) => {
  const { secret, logged } = await install(folder, {
    secret: shell(`echo '{"warn":"medlar is weak"}' >&2; sleep 0.1; echo medlar`),
  });
  await secret();
  expect(logged).toEqual([expect.stringMatching(/^warn: PID \d+: <secureValue> is weak$/)]);
});

test('different values are an error that shows neither, and naming the extension settles it', async ({ folder }) => {
  const { secret } = await install(folder, { secret: printing('pear') }, { secret: printing('lime') });
  await expect(secret()).rejects.toThrow("The secret 'db' has different values in Lab/E0, Lab/E1. Name");
  expect(await secret(undefined, 'lab/e1')).toBe('lime');
  await expect(secret(undefined, 'Lab/Absent')).rejects.toThrow("no secret extension 'Lab/Absent'");
});

test('no output, null, a failure and several lines all count as not found', async ({ folder }) => {
  const answers = [shell('true'), printing({ secureString: null }), shell('echo a; exit 1'), printing('a', 'b')];
  const { secret, logged } = await install(folder, ...answers.map((secret) => ({ secret })));
  await expect(secret()).rejects.toThrow("The secret 'db' was not found.");
  expect(logged).toEqual([expect.stringContaining('Lab/E2'), expect.stringContaining('Lab/E3')]);
});

test('the first importer that succeeds supplies the content', async ({ folder }) => {
  const importer = (command: object, output?: string) => ({ import: { fileExtensions: ['plan'], ...command, output } });
  const { read, logged } = await install(
    folder,
    importer(shell('exit 1')),
    importer(printing('not JSON'), '[json(stdout())]'),
    {
      ...importer(shell('echo "{\\"built\\": [\\"$1\\"]}"', { fileArg: '' }), '[json(stdout()).built]'),
      deprecationMessage: 'Old.',
    },
  );
  const { file, text } = await read('site.plan');
  expect([file, JSON.parse(text)]).toEqual(['site.plan', [folder.path('site.plan')]]);
  expect(logged.join('\n')).toMatch(/Lab\/E0.*\n.*Lab\/E1.*\n.*Lab\/E2 is deprecated: Old/);

  await folder.write('site.PLAN', 'as it is');
  expect(await read('site.PLAN')).toEqual({ file: 'site.PLAN', text: 'as it is', encoding: 'utf-8' });
});
