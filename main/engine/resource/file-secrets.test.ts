import { execFileSync } from 'node:child_process';
import { chmod, link, rename, symlink } from 'node:fs/promises';
import { describe, expect } from 'vitest';
import { cli } from '#testing/cli';
import type { Folder } from '#testing/folder';
import { apply, instance, revert, storedText } from '#testing/history';
import { documentText } from '#testing/run';
import { test } from '#testing/test';

const WORD = 'Zq7-Kx9-w4Tt';
const secret = (text = WORD) => ({ secureString: text });
const ROOT = ['-r', 'image'];

async function run(folder: Folder, resources: object[], ...args: string[]) {
  await folder.write('site.yaml', documentText({ resources }));
  const { stdout, stderr, exitCode } = await cli(folder, ['config', ...args, '-f', 'site.yaml']);
  expect(exitCode, stderr).toBe(0);
  return stdout + stderr;
}

/** All that a get, a test, a plan and an apply of the instances print or store. */
async function everythingShown(folder: Folder, resources: object[], ...options: string[]) {
  const shown = [];
  for (const command of [['get'], ['test'], ['plan', '-o', 'diff'], ['set', '-w'], ['apply', '--yes', '-o', 'diff']]) {
    shown.push(await run(folder, resources, ...options, ...command));
  }
  return [...shown, await storedText(folder)].join('\n');
}

const get = async (folder: Folder, type: string, input: object) =>
  JSON.parse((await cli(folder, ['resource', 'get', '-r', `DscConsole/${type}`, '-i', JSON.stringify(input)])).stdout)
    .actualState;

describe('a secret that an earlier run wrote', () => {
  test.for([
    ['File', { path: 'app' }, { content: secret() }, { content: 'plain' }],
    ['Line', { path: 'app', pattern: '^word' }, { line: secret(`word ${WORD}`) }, { line: 'word plain' }],
    ['Setting', { path: 'app.json', key: 'db.word' }, { value: secret() }, { key: 'db', _exist: false }],
    ['Environment', { name: 'WORD' }, { value: secret() }, { value: 'plain' }],
    ['Cron', { name: 'job' }, { schedule: '@daily', command: secret(`run ${WORD}`) }, { _exist: false }],
    ['GitConfig', { name: 'site.word' }, { values: [secret(), 'other'] }, { value: 'plain' }],
  ] as const)('is not shown by a later %s, even without a history', async ([type, keys, first, later], { folder }) => {
    await folder.write('image/etc/passwd', 'root:x:0:0::/root:/bin/sh\n');
    const options = type === 'GitConfig' ? [] : ROOT;
    await run(folder, [instance(type, 'it', { ...keys, ...first })], ...options, 'set', '--no-history');
    const shown = await everythingShown(folder, [instance(type, 'it', { ...keys, ...later })], ...options);
    expect(shown).toContain('<secureValue>');
    expect(shown).not.toContain(WORD);
  });

  test('is known by a link, a hard link, a new name and a copy of a copy', async ({ folder }) => {
    const input = JSON.stringify({ path: 'key', content: secret() });
    await cli(folder, ['resource', 'set', '-r', 'DscConsole/File', '-i', input]);
    await symlink('key', folder.path('soft'));
    await link(folder.path('key'), folder.path('hard'));
    const copies = [
      instance('File', 'copy', { path: 'copy', source: 'hard', eol: 'CRLF' }),
      instance('File', 'second', { path: 'second', source: 'copy' }),
    ];
    expect(await everythingShown(folder, copies)).not.toContain(WORD);
    await rename(folder.path('second'), folder.path('moved'));
    for (const path of ['soft', 'hard', 'copy', 'moved']) {
      expect([await folder.read(path), (await get(folder, 'File', { path })).content]).toEqual([WORD, '<secureValue>']);
    }
  });

  test('is known when the file had it already', async ({ folder }) => {
    await folder.write('key', WORD);
    await run(folder, [instance('File', 'key', { path: 'key', content: secret() })], 'apply', '--yes');
    expect(await everythingShown(folder, [instance('File', 'key', { path: 'key', _exist: false })])).not.toContain(
      WORD,
    );
  });

  test('goes with its directory without a copy, and the path is then free of it', async ({ folder }) => {
    await apply(folder, [instance('File', 'key', { path: 'app/key', content: secret() })]);
    const removal = instance('Directory', 'app', { path: 'app', _exist: false, recurse: true });
    expect(await everythingShown(folder, [removal])).not.toContain(WORD);
    await folder.write('app/key', 'plain');
    expect(await get(folder, 'File', { path: 'app/key' })).toMatchObject({ content: 'plain' });
  });

  test('hides neither the other settings of its file nor what a document gives', async ({ folder }) => {
    const setting = (key, value) => instance('Setting', key, { path: 'app.json', key, value });
    await apply(folder, [setting('db.word', secret()), setting('port', 80)]);
    expect(await get(folder, 'Setting', { path: 'app.json', key: 'port' })).toMatchObject({ value: 80 });
    const shown = await everythingShown(folder, [setting('port', 81), setting('db.word', 'retired')]);
    expect([shown.includes('retired'), shown.includes(WORD)]).toEqual([true, false]);
  });

  test('leaves the other lines of its file to be shown and reverted', async ({ folder }) => {
    const line = (name, pattern, text) => instance('Line', name, { path: 'app', pattern, line: text });
    await folder.write('app', 'port 80\nhost old\n');
    await apply(folder, [line('word', '^\\s*word\\b', secret(`word ${WORD}`)), line('host', '^host', 'host new')]);
    expect(await run(folder, [line('port', '^port', 'port 81')], 'set', '-o', 'diff')).toContain('port 80');
    await revert(folder);
    expect(await folder.read('app')).toBe(`port 80\nhost new\nword ${WORD}\n`);

    await folder.write('app', `# WORD ${WORD}\n`);
    expect(await everythingShown(folder, [line('comment', '^#', '# none')])).not.toContain(WORD);
  });

  test.for([
    ['has no pattern', {}],
    ['shares no word with its pattern', { pattern: '^\\w+-' }],
  ] as const)('may be in any line if its own %s', async ([, keys], { folder }) => {
    await apply(folder, [instance('Line', 'word', { path: 'app', ...keys, line: secret() })]);
    expect(await get(folder, 'Line', { path: 'app', pattern: '.' })).toMatchObject({ line: '<secureValue>' });
  });

  test('is not quoted when its file no longer parses', async ({ folder }) => {
    await apply(folder, [instance('File', 'app', { path: 'app.json', content: secret(`{"word": "${WORD}",,}`) })]);
    const { stdout, stderr, exitCode } = await apply(folder, [
      instance('Setting', 'a', { path: 'app.json', key: 'a', value: 1 }),
    ]);
    expect(exitCode).toBe(2);
    expect(stdout + stderr + (await storedText(folder))).not.toContain(WORD);
  });

  test('is in no export, and the placeholder is not applied in its stead', async ({ folder }) => {
    await folder.write('image/etc/environment', 'EDITOR=vi\n');
    await run(folder, [instance('Environment', 'word', { name: 'WORD', value: secret() })], ...ROOT, 'set');
    const machine = await cli(folder, ['export', '--type', 'DscConsole/Environment', ...ROOT, '-o', 'json']);
    expect(JSON.parse(machine.stdout).resources.map(({ properties }) => properties.value)).toEqual([
      'vi',
      "[parameters('variableWordValue')]",
    ]);
    const exported = await run(folder, [instance('File', 'all', { path: 'image' })], 'export', '-o', 'json');
    expect(exported).not.toContain(WORD);
    expect((await apply(folder, exported)).stderr).toContain("'content' is <secureValue>");
    expect(await folder.read('image/etc/environment')).toContain(WORD);
  });
});

test('a secret that is a common word garbles no path, export or revert', async ({ folder }) => {
  await folder.write('lib/postgresql/postgres/hba', 'local all postgres peer\n');
  const login = instance('Microsoft.DSC.Debug/Echo', 'login', { output: "[parameters('word')]" });
  const withWord = (other: object) =>
    documentText({
      parameters: { word: { type: 'secureString', defaultValue: 'postgres' } },
      resources: [login, other],
    });

  await folder.write('export.yaml', withWord(instance('File', 'all', { path: 'lib' })));
  const { stdout } = await cli(folder, ['config', 'export', '-f', 'export.yaml', '-o', 'json']);
  expect(JSON.parse(stdout).resources.map(({ properties }) => properties)).toMatchObject([
    { output: '<secureValue>' },
    { path: 'lib/postgresql/postgres/hba', content: 'local all postgres peer\n' },
  ]);

  await apply(
    folder,
    withWord(instance('Line', 'rule', { path: 'lib/postgresql/postgres/hba', line: 'host postgres' })),
  );
  await revert(folder);
  expect(await folder.read('lib/postgresql/postgres/hba')).toBe('local all postgres peer\n');
});

describe('an export of the machine', () => {
  test('withholds a file that its mode, a folder or an access list closes to someone', async ({ folder }) => {
    const closed = ['closed/inside', 'group-only', 'listed', 'not-group'];
    for (const name of ['open', ...closed]) await folder.write(`site/${name}`, `text of ${name}`);
    await chmod(folder.root, 0o755);
    await chmod(folder.path('site/closed'), 0o750);
    await chmod(folder.path('site/group-only'), 0o640);
    await chmod(folder.path('site/not-group'), 0o604);
    execFileSync('setfacl', ['-m', 'u:12345:---', folder.path('site/listed')]);
    execFileSync('setfacl', ['-m', 'u:12345:rw-', folder.path('site/open')]);
    await symlink('closed', folder.path('site/way-in'));

    const { stdout } = await cli(folder, ['export', '--path', 'site', '--path', 'site/way-in', '-o', 'json']);
    expect(stdout.match(/text of [\w/-]+/g)).toEqual(['text of open']);
    expect(Object.keys(JSON.parse(stdout).parameters)).toHaveLength(closed.length + 1);
  });

  test("withholds the commands of a private table, and judges an image by the image's folders", async ({ folder }) => {
    await folder.write('image/etc/passwd', 'root:x:0:0::/root:/bin/sh\n');
    await folder.write('image/etc/cron.d/open', '@daily root run in the open\n');
    await chmod(await folder.write('image/etc/cron.d/closed', `@daily root run ${WORD}\n`), 0o600);
    const { stdout } = await cli(folder, ['export', '--type', 'DscConsole/Cron', ...ROOT, '-o', 'json']);
    expect(JSON.parse(stdout).resources.map(({ properties }) => properties)).toMatchObject([
      { file: 'open', command: 'run in the open' },
      { file: 'closed', schedule: '@daily', command: expect.stringContaining('[parameters(') },
    ]);
  });

  test('keeps the harmless git settings of a private home, and no credential', async ({ folder }) => {
    const settings = ['[user]', 'name = Ida', '[sendemail]', `smtpPass = ${WORD}`, `[url "https://${WORD}@host/"]`];
    await folder.write(
      '.gitconfig',
      [...settings, 'insteadOf = https://host/', '[jira]', 'login = private'].join('\n'),
    );
    const env = { GIT_CONFIG_SYSTEM: '/dev/null' };
    const machine = await cli(folder, ['export', '--type', 'DscConsole/GitConfig'], { env });
    const states = await cli(folder, ['resource', 'export', '-r', 'DscConsole/GitConfig'], { env });
    expect([machine.stdout.includes('Ida'), machine.stdout.includes('private')]).toEqual([true, false]);
    expect(machine.stderr).toContain('line 6 of');
    expect(JSON.stringify([machine, states])).not.toContain(WORD);
  });
});
