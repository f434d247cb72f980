import { existsSync } from 'node:fs';
import { expect } from 'vitest';
import { describeBuiltIn } from '#testing/built-in';
import { underSystemRoot } from '#testing/system-root';
import { user } from './user';

const isRoot = process.getuid() === 0;
const HASH = '$6$saltsalt$abcdefghijklmnopqrstuvwxyz0123456789';
const deploy = { name: 'deploy', createHome: false };

describeBuiltIn(
  user,
  (test) => {
    test('an account is created, changed and removed', async ({ folder, resource }) => {
      await resource.converge({ ...deploy, uid: 2001, groups: ['sudo'], comment: '-r 100%', shell: '/bin/sh' });
      expect(await folder.read('image/etc/passwd')).toMatch(/^deploy:x:2001:\d+:-r 100%:\/home\/deploy:\/bin\/sh$/m);
      const { afterState } = await resource.converge({ ...deploy, groups: ['daemon'], comment: '', home: '/srv' });
      expect(afterState).toMatchObject({ group: 'deploy', groups: ['daemon', 'sudo'] });
      await resource.converge({ ...deploy, groups: [], membership: 'exact' });
      await resource.converge({ ...deploy, _exist: false });
      expect(await folder.read('image/etc/passwd')).not.toContain('deploy');
    });

    test('a group that is missing is refused, but a preview counts on its coming', async ({ resource }) => {
      await resource.refuses({ ...deploy, group: 'web' }, "'web': there is no such group");
      expect((await resource.preview({ ...deploy, group: 'web' })).afterState).toMatchObject({
        group: 'web',
        _exist: true,
      });
    });

    test('nothing can forge an entry, take an id or remove root', async ({ resource }) => {
      await resource.refuses({ ...deploy, comment: 'x\nevil::0:0::/:/bin/sh' }, 'line break');
      await resource.refuses({ name: '-o' }, /name/);
      await resource.refuses({ ...deploy, uid: 1 }, "the user 'daemon' has it");
      await resource.refuses({ name: 'root', _exist: false }, 'never removed');
    });

    test('concurrent accounts all arrive', async ({ resource }) => {
      await Promise.all(['a', 'b', 'c'].map((name) => resource.set({ name, createHome: false })));
      expect(new Set((await resource.export()).map(({ uid }) => uid)).size).toBe(5);
    });

    test('a password hash takes root, and is never shown', async ({ folder, resource }) => {
      const wanted = { ...deploy, passwordHash: HASH };
      if (!isRoot) return resource.refuses(wanted, 'not elevated');
      const shown = [await resource.converge(wanted), await resource.get(deploy), await resource.export()];
      expect(await folder.read('image/etc/shadow')).toContain(`deploy:${HASH}:`);
      expect(JSON.stringify(shown)).not.toContain('saltsalt');
    });

    test.runIf(isRoot)(
      "a primary group is the image's, and a home goes only when asked",
      async ({ folder, resource }) => {
        await folder.write('image/etc/group', 'root:x:0:\nonly-in-image:x:4321:\n');
        await resource.set({ name: 'deploy' });
        await resource.converge({ name: 'deploy', group: 'only-in-image' });
        expect(existsSync(folder.path('image/home/deploy'))).toBe(true);
        await resource.converge({ name: 'deploy', removeHome: true, _exist: false });
        expect(existsSync(folder.path('image/home/deploy'))).toBe(false);
      },
    );
  },
  underSystemRoot,
);
