import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { builtResources } from '#testing/built-in';
import { test } from '#testing/test';

// The disk is a small one in memory, which only this script can see.
const SCRIPT = `
mount -t tmpfs -o size=64k none "$1" && cd "$1" && echo old > motd && eval "$2" || exit
echo '{"path": "motd", "content": "longer"}' | "$3" DscConsole/File set
ls -A; cat motd
`;

function inOwnMounts(script, ...args) {
  const namespaces = process.getuid() === 0 ? ['--mount'] : ['--mount', '--map-root-user'];
  const env = { PATH: process.env.PATH, DSC_CONSOLE_NODE: process.execPath };
  const words = [...namespaces, 'sh', '-c', script, 'sh', ...args, builtResources('dsc-console-resource')];
  return promisify(execFile)('unshare', words, { env });
}

test.for([
  ['read-only', 'mount -o remount,ro "$1"', 'motd\nold\n'],
  ['full', '! cat /dev/zero > filler 2> /dev/null', 'filler\nmotd\nold\n'],
])('a disk that is %s is named as the cause, and the old file stays', async ([cause, setUp, left], { folder }) => {
  const { stdout, stderr } = await inOwnMounts(SCRIPT, folder.root, setUp);
  expect(stderr).toBe(`Cannot write '${folder.path('motd')}': the disk is ${cause}.\n`);
  expect(stdout).toBe(left);
});

const SHRINK = `
cd "$1" && export HOME="$1" && mkdir disk && mount -t tmpfs -o size=64k none disk && echo 'the old text' > disk/log || exit
! cat /dev/zero > disk/filler 2> /dev/null
printf '{"path": "disk/log", "content": "%s"}' "$2" | "$3" DscConsole/File set > /dev/null
ls -A disk; cat disk/log
`;

test.for(['', 'short'])('a file on a full disk can be cut down to %j', async (content, { folder }) => {
  expect(await inOwnMounts(SHRINK, folder.root, content)).toEqual({ stdout: `filler\nlog\n${content}`, stderr: '' });
});

const MOUNTED = `
cd "$1" && mkdir disk && mount -t tmpfs -o size=64k none disk && echo 'the old text' > disk/real || exit
touch hosts && mount --bind disk/real hosts || exit
printf '{"path": "hosts", "content": "%s", "mode": "0600"}' "$2" | "$3" DscConsole/File set > /dev/null
ls -A; stat -c %a disk/real; cat disk/real
`;

test('a file that is a mount point is written in place', async ({ folder }) => {
  expect(await inOwnMounts(MOUNTED, folder.root, 'new')).toEqual({ stdout: 'disk\nhosts\n600\nnew', stderr: '' });
});

test('a mounted file gets its content and mode back when the new content does not fit', async ({ folder }) => {
  const { stdout, stderr } = await inOwnMounts(`umask 022${MOUNTED}`, folder.root, 'x'.repeat(100_000));
  expect(stderr).toContain('the disk is full');
  expect(stdout).toBe('disk\nhosts\n644\nthe old text\n');
});
