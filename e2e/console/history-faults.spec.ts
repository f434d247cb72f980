import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import type { Folder } from '#testing/folder';
import { inProject } from '../../scripts/support/project';
import { documentWith } from './console-page';
import { expect, test } from '../support/test';

const LAUNCHER = inProject('bin', 'dsc-console.js');
const HISTORY = '.local/state/dsc-console/history';

const optionsIn = ({ root }: Folder) => ({
  cwd: root,
  env: { PATH: process.env.PATH, HOME: root, DSC_RESOURCE_PATH: root },
  encoding: 'utf8' as const,
});

const run = (folder: Folder, ...args: string[]) => spawnSync(process.execPath, [LAUNCHER, ...args], optionsIn(folder));
const file = (path: string, content: string) => ({
  name: path,
  type: 'DscConsole/File',
  properties: { path, content },
});

async function revertLatest(folder: Folder) {
  const printed = run(folder, 'history', 'revert', 'latest');
  await folder.write('revert.yaml', printed.stdout);
  expect(run(folder, 'config', 'set', '-f', 'revert.yaml', '--no-history').status).toBe(0);
  return printed;
}

test('after kill -9 in mid-apply, the journal says what finished and what was in flight', async ({ folder }) => {
  const script = (line: string) => ({ executable: 'sh', args: ['-c', line], input: 'stdin' });
  const waits = script('touch started; while [ -e started ]; do sleep 0.05; done');
  const manifest = { $schema: 'x', type: 'Test/Slow', version: '1.0.0', schema: { embedded: {} } };
  await folder.write('slow.dsc.resource.json', JSON.stringify({ ...manifest, get: script('echo {}'), set: waits }));
  await folder.write('first', 'old');
  const slow = { name: 'Slow', type: 'Test/Slow', properties: { size: 1 } };
  await folder.write('site.yaml', documentWith([file('first', 'new'), slow, file('last', 'new')]));

  const child = spawn(process.execPath, [LAUNCHER, 'config', 'set', '-f', 'site.yaml'], optionsIn(folder));
  await expect.poll(() => existsSync(folder.path('started'))).toBe(true);
  expect(JSON.parse(run(folder, 'history', 'list').stdout)).toMatchObject({ status: 'running' });
  expect(run(folder, 'history', 'revert', 'latest').stderr).toContain('has not ended yet');
  child.kill('SIGKILL');
  await once(child, 'exit');
  spawnSync('rm', [folder.path('started')]);

  expect(JSON.parse(run(folder, 'history', 'show', 'latest').stdout)).toMatchObject({
    status: 'interrupted',
    inFlight: ['Slow'],
    instances: [{ state: 'changed' }, { state: 'inFlight' }, { state: 'notChecked' }],
    document: await folder.read('site.yaml'),
  });
  expect((await revertLatest(folder)).stderr).toContain('Slow (Test/Slow): It was in flight');
  expect(await folder.read('first')).toBe('old');
});

test('when the history runs out of room, the apply succeeds and no half-written copy stays', async ({ folder }) => {
  await folder.write('large', Buffer.alloc(100_000));
  await folder.write('small', 'old');
  const more = Array.from({ length: 40 }, (_, at) => file(`more/${at}`, 'new'));
  await folder.write('site.yaml', documentWith([file('large', 'new'), file('small', 'new'), ...more]));

  // A limit on the size of files cuts a write short and then refuses it, as a full disk does, and needs no root.
  const limited = ['-c', 'ulimit -f 40; exec "$@"', 'sh', process.execPath, LAUNCHER];
  const { status, stderr } = spawnSync('sh', [...limited, 'config', 'set', '-f', 'site.yaml'], optionsIn(folder));
  expect(status).toBe(0);
  expect(stderr).toContain('A copy of a file is missing from the history');
  expect(stderr).toContain('The history lacks all or part of this run');
  expect(await readdir(folder.path('more'))).toHaveLength(40);

  const copies = (await readdir(folder.path(HISTORY))).find((name) => name.endsWith('.files')) ?? '';
  expect(await readdir(folder.path(HISTORY, copies))).toHaveLength(1);
  const { stdout } = run(folder, 'history', 'revert', 'latest');
  expect(stdout).toContain('its copy could not be written');
  expect(stdout).toContain('The journal breaks off');
  expect(stdout).toContain('content: old');
});
