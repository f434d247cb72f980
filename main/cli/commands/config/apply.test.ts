import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { chmod, readFile, rm, stat } from 'node:fs/promises';
import { PassThrough } from 'node:stream';
import { describe, expect } from 'vitest';
import { cli } from '#testing/cli';
import { instance } from '#testing/history';
import { documentText, echo, file } from '#testing/run';
import { prints, scripted, SCRIPTED_TYPE, writeManifest } from '#testing/scripted-resource';
import { test } from '#testing/test';

const MOTD = documentText({ resources: [file('motd', 'new')] });
const sha256 = (text) => createHash('sha256').update(text).digest('hex');

/** Applies at a terminal, where `answer` is called when the question has been asked. */
function applyAsked(folder, answer) {
  const stdin = Object.assign(new PassThrough(), { isTTY: true });
  const onStderr = async (text) => text.includes('Type yes') && stdin.end(await answer());
  return cli(folder, ['config', 'apply', '-i', MOTD], { stdin, onStderr, columns: 80, env: { NO_COLOR: '1' } });
}

describe('config plan', () => {
  test('prints a diff on a terminal and data elsewhere, and can fail on drift', async ({ folder }) => {
    await folder.write('motd', 'old');
    const args = ['config', 'plan', '-i', MOTD];
    expect((await cli(folder, args, { columns: 80, env: { NO_COLOR: '1' } })).stdout).toContain('"old" → "new"');
    const { exitCode, stdout } = await cli(folder, [...args, '--fail-on-drift']);
    expect(exitCode).toBe(20);
    expect(JSON.parse(stdout).changes).toMatchObject([
      {
        name: 'motd',
        action: 'update',
        target: { path: 'motd' },
        differing: ['content'],
        effects: [{ path: folder.path('motd') }],
      },
    ]);
    await folder.write('motd', 'new');
    expect((await cli(folder, [...args, '--fail-on-drift'])).exitCode).toBe(0);
  });

  test('is not saved over its own document', async ({ folder }) => {
    await folder.write('site.yaml', MOTD);
    const { exitCode, stderr } = await cli(folder, ['config', 'plan', '-f', 'site.yaml', '--out', './site.yaml']);
    expect([exitCode, stderr]).toEqual([2, expect.stringContaining('its own input')]);
    expect(await folder.read('site.yaml')).toBe(MOTD);
  });

  test('saves no plan in which an instance has failed', async ({ folder }) => {
    const text = documentText({ resources: [echo('bad', '[div(1, 0)]')] });
    expect((await cli(folder, ['config', 'plan', '-i', text, '--out', 'plan.json'])).exitCode).toBe(2);
    expect(existsSync(folder.path('plan.json'))).toBe(false);
  });
});

describe('config apply', () => {
  test('changes nothing without a terminal or --yes', async ({ folder }) => {
    const { exitCode, stderr } = await cli(folder, ['config', 'apply', '-i', MOTD], { stdin: 'yes\n' });
    expect([exitCode, stderr, existsSync(folder.path('motd'))]).toEqual([2, expect.stringContaining('--yes'), false]);
  });

  test.for([
    ['yes\n', 0, true],
    ['no\n', 6, false],
    ['', 6, false],
  ])('shows the plan and asks: after %j it exits with %i', async ([answer, code, isApplied], { folder }) => {
    const { exitCode, stdout } = await applyAsked(folder, () => answer);
    expect(stdout).toContain('will be created');
    expect([exitCode, existsSync(folder.path('motd'))]).toEqual([code, isApplied]);
  });

  test('changes nothing if the machine changes while it asks', async ({ folder }) => {
    const { exitCode, stderr } = await applyAsked(folder, () => folder.write('motd', 'by hand').then(() => 'yes\n'));
    expect([exitCode, await folder.read('motd')]).toEqual([21, 'by hand']);
    expect(stderr).toContain("The state of 'motd' has changed.");
  });

  test('keeps standard output for the result, and can be reverted', async ({ folder }) => {
    await folder.write('motd', 'old');
    const { stdout, stderr } = await cli(folder, ['config', 'apply', '-i', MOTD, '--yes']);
    expect(stderr).toContain('1 to change');
    expect(JSON.parse(stdout).results).toMatchObject([{ result: { changedProperties: ['content'] } }]);
    const revert = (await cli(folder, ['history', 'revert', 'latest'])).stdout;
    await cli(folder, ['config', 'apply', '-f', '-', '--yes'], { stdin: revert });
    expect(await folder.read('motd')).toBe('old');
  });
});

describe('a saved plan', () => {
  const SITE = documentText({
    parameters: {
      text: { type: 'string' },
      word: { type: 'secureString' },
      now: { type: 'string', defaultValue: '[utcNow()]' },
    },
    resources: [
      file('motd', "[concat(parameters('text'), parameters('now'))]"),
      file('key', "[parameters('word')]"),
      instance('Line', 'Banner', { path: 'private', line: 'hello' }),
      instance(SCRIPTED_TYPE, 'Thing', { n: 2 }),
      { name: 'part', type: 'Microsoft.DSC/Include', properties: { configurationFile: 'part.yaml' } },
    ],
  });
  const manifest = (folder, keys = {}) =>
    writeManifest(folder, { get: scripted('get', prints({ n: 1 })), set: scripted('set', 'true'), ...keys });

  async function plan(folder) {
    await manifest(folder);
    await folder.write('site.yaml', SITE);
    await folder.write('part.yaml', documentText({ resources: [echo('inner')] }));
    await folder.write('values.yaml', 'text: hello');
    await folder.write('key', 'old-hunter2');
    await chmod(await folder.write('private', 'pin 4711'), 0o600);
    const args = ['-f', 'site.yaml', '--parameters-file', 'values.yaml', '-p', 'word: hunter2', '--out', 'plan.json'];
    expect((await cli(folder, ['config', 'plan', ...args])).exitCode).toBe(0);
  }
  const apply = (folder, word = 'hunter2', options = {}) =>
    cli(folder, ['config', 'apply', '--plan', 'plan.json', '-p', `word: ${word}`], options);

  test('is applied without a question, at the time at which it was made, and only once', async ({ folder }) => {
    await plan(folder);
    const { version, plan: shown } = JSON.parse(await folder.read('plan.json'));
    expect([version, (await stat(folder.path('plan.json'))).mode & 0o777]).toEqual([1, 0o600]);

    expect(await apply(folder)).toMatchObject({ exitCode: 0, stderr: '' });

    expect([await folder.read('motd'), await folder.read('key')]).toEqual([shown.changes[0].after.content, 'hunter2']);
    expect((await apply(folder)).exitCode).toBe(21);
  });

  test('holds no secret, no private text and no plain hash that depends on either', async ({ folder }) => {
    await plan(folder);
    const text = await folder.read('plan.json');
    expect(text).not.toMatch(/hunter2|4711/);
    for (const guess of ['hunter2', '"hunter2"', 'old-hunter2', 'pin 4711']) expect(text).not.toContain(sha256(guess));

    await cli(folder, [
      'config',
      'plan',
      '-f',
      'site.yaml',
      '-p',
      '{ text: hello, word: another }',
      '--out',
      'other.json',
    ]);
    const plainHashes = (json) =>
      JSON.parse(json).fingerprints.flatMap(({ name, sha256 }) => (name.endsWith('motd') ? [] : sha256));
    expect(plainHashes(await folder.read('other.json'))).toEqual(plainHashes(text));
  });

  test.for([
    ['The document has changed.', (folder) => folder.write('site.yaml', `${SITE}# edited\n`)],
    ['The document has changed.', (folder) => folder.write('site.yaml', 'resources: [')],
    ['no longer exists', (folder) => rm(folder.path('site.yaml'))],
    ['part.yaml has changed.', (folder) => folder.write('part.yaml', documentText({ resources: [] }))],
    ["The parameter 'text' has changed.", (folder) => folder.write('values.yaml', 'text: other')],
    [
      "The resource of 'Thing' has changed: it is now Test/Thing 1.1.0.",
      (folder) => manifest(folder, { version: '1.1.0' }),
    ],
    ["The state of 'Thing' has changed.", (folder) => manifest(folder, { get: scripted('get', prints({ n: 3 })) })],
    ["The state of 'Banner' has changed.", (folder) => folder.write('private', 'pin 4712')],
    ["The state of 'key' has changed.", (folder) => folder.write('key', 'old-hunter3')],
  ])('changes nothing and exits with 21 if it must say: %s', async ([sentence, change], { folder }) => {
    await plan(folder);
    await change(folder);
    const { exitCode, stderr } = await apply(folder);
    expect([exitCode, stderr, existsSync(folder.path('motd'))]).toEqual([21, expect.stringContaining(sentence), false]);
  });

  test('needs the same secure parameters again', async ({ folder }) => {
    await plan(folder);
    const without = await cli(folder, ['config', 'apply', '--plan', 'plan.json']);
    expect([without.exitCode, without.stderr]).toEqual([4, expect.stringContaining("secure parameter 'word' again")]);
    const other = await apply(folder, 'another');
    expect([other.exitCode, other.stderr]).toEqual([21, expect.stringContaining("The parameter 'word' has changed.")]);
  });

  test("is checked without its maker's key as far as it can be, with a warning", async ({ folder }) => {
    const elsewhere = { env: { XDG_STATE_HOME: folder.path('other') } };
    await plan(folder);
    await folder.write('private', 'pin 4712');
    expect((await apply(folder, 'hunter2', elsewhere)).exitCode).toBe(21);
    await plan(folder);
    expect(await apply(folder, 'hunter2', elsewhere)).toMatchObject({
      exitCode: 0,
      stderr: expect.stringContaining('another user'),
    });
  });

  test('of a document from no file, and of a selection, is applied as it was made', async ({ folder }) => {
    const text = documentText({ resources: [file('a', '1'), file('b', '2')] });
    await cli(folder, ['config', 'plan', '-i', text, '--only', 'b', '--out', 'plan.json']);
    expect((await cli(folder, ['config', 'apply', '--plan', 'plan.json'])).exitCode).toBe(0);
    expect(['a', 'b'].filter((name) => existsSync(folder.path(name)))).toEqual(['b']);
  });

  test('in version 1 of the format still opens, and names only what differs here', async ({ folder }) => {
    const stored = await readFile(new URL('../../../apply/fixtures/plan-version-1.json', import.meta.url), 'utf8');
    const plan = JSON.parse(stored);
    await folder.write('plan.json', JSON.stringify({ ...plan, inputs: { ...plan.inputs, configRoot: folder.root } }));
    await folder.write('app.ini', 'port = 80\n');
    const { exitCode, stderr } = await cli(folder, ['config', 'apply', '--plan', 'plan.json']);
    expect([exitCode, await folder.read('app.ini')]).toEqual([21, 'port = 80\n']);
    expect(stderr).toContain('The plan was made on another machine.');
    expect(stderr).not.toMatch(/The (document|parameter|properties|resource) /);
  });

  test.for([
    [undefined, 'does not exist'],
    ['{"version": 2}', 'version 2 of its format'],
    ['{"version": 1, "createdAt": ', 'plan.json'],
    ['resources: []', 'not in version 1'],
  ])('that is %j is refused by name', async ([text, cause], { folder }) => {
    if (text) await folder.write('plan.json', text);
    const { exitCode, stderr } = await cli(folder, ['config', 'apply', '--plan', 'plan.json']);
    expect([exitCode, stderr]).toEqual([4, expect.stringContaining(cause)]);
  });
});
