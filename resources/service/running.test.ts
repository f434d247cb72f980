import { delimiter } from 'node:path';
import { expect } from 'vitest';
import { cli } from '#testing/cli';
import type { Folder } from '#testing/folder';
import { documentText, file } from '#testing/run';
import { test } from '#testing/test';

// No test may start a real service, so this stands in for a running systemd. It notes what it is told to do.
const SYSTEMCTL = `#!/bin/sh
case $1 in
  is-enabled) echo enabled ;;
  is-active) if [ -e "$HOME/running" ]; then echo active; else echo inactive; exit 3; fi ;;
  show) echo NeedDaemonReload=no ;;
  stop) echo "$1 $2" >> "$HOME/told"; rm "$HOME/running" ;;
  *) echo "$1 $2" >> "$HOME/told"; touch "$HOME/running" ;;
esac
`;

async function withSystemctl(folder: Folder) {
  await folder.write('bin/systemctl', SYSTEMCTL);
  const env = { PATH: folder.path('bin') + delimiter + process.env.PATH };
  return async (document: object, ...words: string[]) => {
    const { exitCode, stdout, stderr } = await cli(folder, ['config', ...words, '-i', documentText(document)], { env });
    expect({ exitCode, stderr }).toEqual({ exitCode: 0, stderr: '' });
    return JSON.parse(stdout).results.at(-1).result;
  };
}

const service = (properties: object) => ({
  name: 'web',
  type: 'DscConsole/Service',
  properties: { name: 'web', ...properties },
});

test('a running service is stopped once, and a restart does not start it again', async ({ folder }) => {
  const config = await withSystemctl(folder);
  const run = (...words: string[]) => config({ resources: [service({ state: 'stopped', restart: true })] }, ...words);
  await folder.write('running', '');

  expect(await run('test')).toMatchObject({ differingProperties: ['state'] });
  expect(await run('set', '--what-if')).toMatchObject({ afterState: { state: 'stopped' } });
  expect(await run('set')).toMatchObject({
    beforeState: { state: 'running' },
    afterState: { state: 'stopped', enabled: true },
  });
  await run('set');
  expect(await run('test')).toMatchObject({ inDesiredState: true });
  expect(await folder.read('told')).toBe('stop web.service\n');
});

test('a service restarts only after its file has changed, and the document can still be tested', async ({ folder }) => {
  const config = await withSystemctl(folder);
  const web = service({ state: 'running', restart: "[stateChanged(resourceId('DscConsole/File', 'web.conf'))]" });
  const run = (content: string, ...words: string[]) =>
    config({ directives: { assumeUnchanged: true }, resources: [web, file('web.conf', content)] }, ...words);

  await run('one', 'set');
  await run('one', 'set');
  expect(await run('one', 'test')).toMatchObject({ inDesiredState: true });
  expect(await run('two', 'set', '--what-if')).toMatchObject({ changedProperties: ['restart'] });
  expect(await folder.read('told')).toBe('start web.service\n');
  await run('two', 'set');
  expect(await folder.read('told')).toBe('start web.service\nrestart web.service\n');
});

test('a plan names the running units that stop with a service', async ({ folder }) => {
  await folder.write(
    'bin/systemctl',
    `#!/bin/sh
case "$1 $2" in
  is-enabled*) echo enabled ;;
  'is-active idle.service') echo inactive ;;
  is-active*) echo active ;;
  'show web.service') printf 'RequiredBy=shop.service idle.service\\nBoundBy=\\n' ;;
  'show shop.service') echo ConsistsOf=cart.service ;;
esac
`,
  );
  const env = { PATH: folder.path('bin') + delimiter + process.env.PATH };
  const document = documentText({ resources: [service({ state: 'stopped' })] });
  const { stdout } = await cli(folder, ['config', 'set', '--what-if', '-o', 'diff', '-i', document], { env });
  expect(stdout.match(/(?<=running unit )\S+(?=:)/g)).toEqual(['shop.service', 'cart.service']);
});

test('a service that keeps failing is not taken for running', async ({ folder }) => {
  await folder.write(
    'bin/systemctl',
    '#!/bin/sh\ncase $1 in is-enabled) echo enabled ;; is-active) echo activating ;; esac\n',
  );
  const env = { PATH: folder.path('bin') + delimiter + process.env.PATH };
  for (const restart of [false, true]) {
    const document = documentText({ resources: [service({ state: 'running', restart })] });
    expect((await cli(folder, ['config', 'set', '-i', document], { env })).stderr).toContain('not in effect');
  }
});
