import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { useBuiltResources } from '#testing/built-in';
import { test } from '#testing/test';

const built = useBuiltResources();

// The disk is a small one in memory, which only this script can see.
const SCRIPT = `
mount -t tmpfs -o size=64k none "$1" && cd "$1" && echo old > motd && eval "$2" || exit
echo '{"path": "motd", "content": "new"}' | "$3" DscConsole/File set
ls -A; cat motd
`;

test.for([
  ['read-only', 'mount -o remount,ro "$1"', 'motd\nold\n'],
  ['full', '! cat /dev/zero > filler 2> /dev/null', 'filler\nmotd\nold\n'],
])('a disk that is %s is named as the cause, and the old file stays', async ([cause, setUp, left], { folder }) => {
  const namespaces = process.getuid() === 0 ? ['--mount'] : ['--mount', '--map-root-user'];
  const args = [...namespaces, 'sh', '-c', SCRIPT, 'sh', folder.root, setUp, built().path('dsc-console-resource')];
  const env = { PATH: process.env.PATH, DSC_CONSOLE_NODE: process.execPath };
  const { stdout, stderr } = await promisify(execFile)('unshare', args, { env });
  expect(stderr).toBe(`Cannot write '${folder.path('motd')}': the disk is ${cause}.\n`);
  expect(stdout).toBe(left);
});
