import { expect } from 'vitest';
import { apply, instance, revert } from '#testing/history';
import { freshSystem } from '#testing/system-root';
import { test } from '#testing/test';

test('a revert takes back new memberships, and brings back a user with their own group', async ({ folder }) => {
  const databases = {
    'etc/passwd': 'root:x:0:0::/root:/bin/sh\nbuild:x:1000:1000::/srv:/bin/sh\n',
    'etc/group': 'root:x:0:\nsudo:x:27:\nops:x:50:\nbuild:x:1000:\n',
    'etc/login.defs': 'USERGROUPS_ENAB yes\n',
  };
  const root = await freshSystem(folder, 'image', databases);
  const resources = [
    instance('User', 'Admin', { name: 'root', groups: ['sudo'] }),
    instance('Group', 'Operators', { name: 'ops', members: ['root'] }),
    instance('User', 'Builder', { name: 'build', _exist: false }),
  ];
  expect((await apply(folder, resources, '-r', root)).exitCode).toBe(0);
  expect((await revert(folder, '-r', root)).stderr).toContain('comes back without its password');
  expect(await folder.read('image/etc/group')).toMatch(/^sudo:x:27:\nops:x:50:\nbuild:.:1000:$/m);
  expect(await folder.read('image/etc/passwd')).toBe(databases['etc/passwd']);
});
