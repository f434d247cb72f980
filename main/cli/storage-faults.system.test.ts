import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import type { Folder } from '#testing/folder';
import { instance } from '#testing/history';
import { manifest, writeJson } from '#testing/manifests';
import { documentText, file } from '#testing/run';
import { test } from '#testing/test';

const PROGRAM = [process.execPath, fileURLToPath(new URL('../../bin/dsc-console.js', import.meta.url))];

/** Runs a script with a disk in memory at `disk`, which only it can see. That is also its home and temporary folder. */
function onPrivateDisk(folder: Folder, options: string, script: string) {
  const namespaces = process.getuid?.() === 0 ? ['--mount'] : ['--mount', '--map-root-user'];
  const mounted = `mkdir disk && mount -t tmpfs -o ${options} none disk || exit\n${script}`;
  const disk = folder.path('disk');
  const env = { PATH: process.env.PATH, HOME: disk, TMPDIR: disk, DSC_RESOURCE_PATH: folder.root };
  return promisify(execFile)('unshare', [...namespaces, 'sh', '-c', mounted, 'sh', ...PROGRAM], {
    env,
    cwd: folder.root,
  });
}

test.for([
  ['ro', 'the disk is read-only'],
  ['nr_inodes=1', 'the disk is full'],
])('with the home folder mounted %s, an apply works and says that %s', async ([options = '', cause], { folder }) => {
  await folder.write('site.yaml', documentText({ resources: [file('motd', 'new')] }));
  const { stderr } = await onPrivateDisk(folder, options, '"$@" config set -f site.yaml');
  expect(stderr).toContain(`the folder ${folder.path('disk/.local')} cannot be made, as ${cause}.`);
  expect(await folder.read('motd')).toBe('new');
});

const FILL = { space: 'cat /dev/zero > filler', inodes: 'n=0; while true > filler$n; do n=$((n + 1)); done' };

test.for(Object.entries(FILL))(
  'a file, a tree and a link are removed from a disk with no %s left, which also has the history and the locks',
  async ([, fill], { folder }) => {
    const absent = (type: string, name: string, more = {}) =>
      instance(`DscConsole/${type}`, name, { path: `disk/site/${name}`, _exist: false, ...more });
    const resources = [absent('Link', 'link'), absent('File', 'log'), absent('Directory', 'tree', { recurse: true })];
    for (const resource of resources)
      await folder.write(`${resource.name}.yaml`, documentText({ resources: [resource] }));
    const script = `
      (cd disk && mkdir -p site/tree/inner && echo a > site/tree/inner/a && echo b > site/log && ln -s log site/link)
      for name in link log tree; do
        (cd disk; ${fill}) 2> /dev/null
        "$@" config apply --yes -f $name.yaml > /dev/null || exit
      done
      ls -A disk/site`;
    const { stdout, stderr } = await onPrivateDisk(folder, 'size=128k,nr_inodes=40', script);
    expect([stdout, stderr]).toEqual(['', expect.stringContaining('the disk is full')]);
  },
);

test("a program on a 'noexec' disk is not said to lack its execute bit", async ({ folder }) => {
  await folder.write('program', '#!/bin/sh\necho {}\n');
  await writeJson(folder, 'a.dsc.resource.json', manifest('Lab/A', { get: { executable: 'disk/program' } }));
  const running = onPrivateDisk(folder, 'noexec', 'cp program disk && "$@" resource get -r Lab/A');
  await expect(running).rejects.toThrow("mounted 'noexec'");
});
