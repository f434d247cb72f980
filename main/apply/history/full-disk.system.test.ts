import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { documentText, file } from '#testing/run';
import { test } from '#testing/test';

const LAUNCHER = fileURLToPath(new URL('../../../bin/dsc-console.js', import.meta.url));

// The disk is a small one in memory, which only this script can see.
const SCRIPT = `
mkdir state && mount -t tmpfs -o size=64k none state || exit
cat /dev/zero > state/filler 2> /dev/null
"$@" config set -f site.yaml > /dev/null || exit
rm state/filler
"$@" config set -f site.yaml > /dev/null 2>&1 && "$@" history list
`;

test('with the history on a full disk an apply warns and succeeds, and the history works afterwards', async ({
  folder,
}) => {
  await folder.write('motd', 'old');
  await folder.write('site.yaml', documentText({ resources: [file('motd', 'new')] }));
  const namespaces = process.getuid?.() === 0 ? ['--mount'] : ['--mount', '--map-root-user'];
  const args = [...namespaces, 'sh', '-c', SCRIPT, 'sh', process.execPath, LAUNCHER];
  const env = { PATH: process.env.PATH, HOME: folder.root, XDG_STATE_HOME: folder.path('state') };
  const { stdout, stderr } = await promisify(execFile)('unshare', args, { env, cwd: folder.root });
  expect(stderr).toMatch(/The history lacks all or part of this run.*the disk is full/);
  expect(stderr).toMatch(/The journal .* is empty/);
  expect(await folder.read('motd')).toBe('new');
  expect(JSON.parse(stdout)).toMatchObject({ status: 'succeeded', counts: { matches: 1 } });
});
