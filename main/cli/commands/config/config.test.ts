import { existsSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { expect } from 'vitest';
import { cli } from '#testing/cli';
import { manifest, printing, shell, writeJson } from '#testing/manifests';
import { documentText, echo, file, group } from '#testing/run';
import { test } from '#testing/test';
import type { Folder } from '#testing/folder';

const run = (folder: Folder, line: string, resources: object[], options?: Parameters<typeof cli>[2]) =>
  cli(folder, [...line.split(' '), '-f', '-'], { stdin: documentText({ resources }), ...options });

const install = (folder: Folder, keys: object) =>
  writeJson(folder, 'thing.dsc.resource.json', manifest('Test/Thing', { schema: { embedded: {} }, ...keys }));

const thing = (properties: object = {}) => ({ name: 'thing', type: 'Test/Thing', properties });
const jsonLines = (text: string) => Array.from(text.matchAll(/^\{.*/gm), ([line]) => JSON.parse(line));

test('a plan shows what will be created, changed and removed, and changes nothing', async ({ folder }) => {
  await Promise.all([folder.write('motd', 'Hello\nold\n'), folder.write('stale', 'x'), folder.write('same', 'x')]);
  const stale = { name: 'stale', type: 'DscConsole/File', properties: { path: 'stale', _exist: false } };
  const resources = [file('new', 'text'), group('site', [file('motd', 'Hello\nnew\n')]), file('same', 'x'), stale];
  const { stdout } = await run(folder, 'config set --dry-run -o diff', resources);
  expect(stdout).toContain(`+ new (DscConsole/File) will be created
    + path:    "new"
    + content: "text"

~ site › motd (DscConsole/File) will be changed
      path:    "motd"
    ~ content:
          Hello
        - old
        + new

- stale (DscConsole/File) will be removed
    - path:    "stale"
    - content: "x"
`);
  expect(stdout).toMatch(/\n\nPlan: 1 to create, 1 to change, 1 to remove\n$/);
  expect(await folder.read('motd')).toBe('Hello\nold\n');
  expect(existsSync(folder.path('new'))).toBe(false);

  const applied = await run(folder, 'config set -o diff', resources);
  expect(applied.stdout.match(/was \w+$/gm)).toEqual(['was created', 'was changed', 'was removed']);
});

test('a plan marks a guess, and a set ends with what must restart', async ({ folder }) => {
  const _restartRequired = [{ service: 'web' }, { service: 'web' }];
  await install(folder, { get: printing({ n: 1 }), set: { ...printing({ n: 2, _restartRequired }), return: 'state' } });
  expect((await run(folder, 'config set -w -o diff', [thing({ n: 2 })])).stdout).toContain('worked out from a test');
  expect((await run(folder, 'config set -o diff', [thing({ n: 2 })])).stdout).toBe(
    '~ thing (Test/Thing) was changed\n    ~ n: 1 → 2\n\n1 of 1 changed\n\nNeeds a restart:\n    service web\n',
  );
});

test('drift fails a test only when that is asked for, and a failure outranks it', async ({ folder }) => {
  await install(folder, { get: shell('exit 3') });
  const drifted = group('site', [file('absent', 'x')]);
  expect((await run(folder, 'config test', [drifted])).exitCode).toBe(0);
  expect((await run(folder, 'config test --fail-on-drift', [drifted])).exitCode).toBe(20);
  expect((await run(folder, 'config test --fail-on-drift', [echo('fine')])).exitCode).toBe(0);
  expect((await run(folder, 'config test --fail-on-drift', [drifted, thing()])).exitCode).toBe(2);
});

test('--only and --keep-going choose what runs', async ({ folder }) => {
  await install(folder, { get: shell('exit 3') });
  const resources = [thing(), echo('after', 1, { dependsOn: ['thing'] }), echo('free')];
  expect((await run(folder, 'config set --only free -o diff', resources)).stdout).toBe(
    '0 of 1 changed · 1 unchanged\n',
  );
  const { exitCode, stdout } = await run(folder, 'config set --keep-going -o diff', resources);
  expect(exitCode).toBe(2);
  expect(stdout).toContain('! thing (Test/Thing) failed');
  expect(stdout).toContain('1 unchanged · 1 failed · 1 blocked');
});

test('progress lines start and end each top-level instance, skipped ones too', async ({ folder }) => {
  await install(folder, { get: shell('exit 3') });
  const resources = [group('site', [echo('inner')]), echo('off', 1, { condition: '[false()]' }), thing()];
  const lines = jsonLines((await run(folder, '-p json config get --parallel 1', resources)).stderr);
  expect(
    lines.map(({ activity, completedItems, totalItems }) => `${activity} ${completedItems}/${totalItems}`),
  ).toEqual([
    "Get 'site' 0/3",
    "Get 'site' 1/3",
    "Get 'off' 1/3",
    "Get 'off' 2/3",
    "Get 'thing' 2/3",
    "Get 'thing' 3/3",
  ]);
  expect(new Set(lines.map(({ id }) => id)).size).toBe(1);
  expect(lines[1].result).toMatchObject([{ name: 'inner' }]);
  expect(lines[5].failure).toMatchObject({ exitCode: 3 });
});

test('Ctrl+C ends the running resource, prints the results so far and exits with 6', async ({ folder }) => {
  await install(folder, { get: shell(`echo '{"warn":"busy"}' >&2; sleep 600`) });
  const controller = new AbortController();
  const { exitCode, stdout } = await run(folder, 'config get --parallel 1', [echo('done'), thing()], {
    signal: controller.signal,
    onStderr: (text) => text.includes('busy') && controller.abort(),
  });
  expect(exitCode).toBe(6);
  expect(JSON.parse(stdout)).toMatchObject({ hadErrors: true, results: [{ name: 'done' }] });
});

test('Ctrl+C ends the wait for stdin', async ({ folder }) => {
  const controller = new AbortController();
  const stdin = new PassThrough().on('newListener', () => controller.abort());
  expect((await cli(folder, ['config', 'get', '-f', '-'], { stdin, signal: controller.signal })).exitCode).toBe(6);
});

test('stdin cannot give both the document and the parameters', async ({ folder }) => {
  const { exitCode, stderr } = await run(folder, 'config -f - get', [echo('a')]);
  expect(exitCode).toBe(4);
  expect(stderr).toContain('cannot both come from stdin');
});

test("a manifest's condition sees the document's folder", async ({ folder }) => {
  await install(folder, { get: printing({}), condition: "[endsWith(envvar('DSC_CONFIG_ROOT'), 'site')]" });
  await folder.write('site/a.yaml', documentText({ resources: [thing()] }));
  expect(await cli(folder, ['config', 'get', '-f', 'site/a.yaml'])).toMatchObject({ exitCode: 0, stderr: '' });
});

test('validate gives its reason and still exits with 0', async ({ folder }) => {
  const { exitCode, stdout, stderr } = await run(folder, 'config validate', [echo('a', 1, { dependsOn: ['nobody'] })]);
  expect(exitCode).toBe(0);
  expect(JSON.parse(stdout)).toEqual({ valid: false, reason: expect.stringContaining('nobody') });
  expect(stderr).toContain('nobody');
});

test('the options of a run may stand before the subcommand', async ({ folder }) => {
  await run(folder, 'config --only chosen --keep-going --no-history set', [file('chosen', 'x'), file('other', 'x')]);
  expect(['chosen', 'other'].map((name) => existsSync(folder.path(name)))).toEqual([true, false]);
  expect((await cli(folder, ['history', 'list'])).stdout).toBe('');
});

test("a plan names the source that a file's bytes come from", async ({ folder }) => {
  await Promise.all([folder.write('motd', 'old'), folder.write('motd.new', 'new')]);
  const properties = { path: 'motd', source: 'motd.new' };
  const { stdout } = await run(folder, 'config set -o diff', [{ name: 'motd', type: 'DscConsole/File', properties }]);
  expect(stdout).toMatch(/source: +"motd.new"/);
});
