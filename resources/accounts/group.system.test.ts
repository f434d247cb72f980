import { rm } from 'node:fs/promises';
import { expect } from 'vitest';
import { describeBuiltIn } from '#testing/built-in';
import { underSystemRoot } from '#testing/system-root';
import { group } from './group';

describeBuiltIn(
  group,
  (test) => {
    test('a group is created, given members and a new id, and removed', async ({ folder, resource }) => {
      await resource.converge({ name: 'web', gid: 2000, members: ['root'] });
      await resource.converge({ name: 'web', gid: 2001, members: ['daemon'] });
      expect(await folder.read('image/etc/group')).toContain('web:x:2001:root,daemon\n');
      await resource.converge({ name: 'web', members: [], membership: 'exact' });
      expect(await resource.export()).toContainEqual({ _name: 'web', name: 'web', gid: 2001, members: [] });
      await resource.converge({ name: 'web', _exist: false });
    });

    test('a refusal names its cause', async ({ resource }) => {
      await resource.refuses({ name: 'web', gid: 27 }, "the group 'sudo' has it");
      await resource.refuses({ name: 'web', members: ['stranger'] }, 'no such user');
      await resource.refuses({ name: 'daemon', _exist: false }, "primary group of 'daemon'");
      await resource.refuses({ name: 'web', exclude: ['root'] }, "needs 'members'");
      await resource.refuses({ name: 'web', members: ['root'], exclude: ['root'] }, 'is in both');
      await resource.refuses({ name: 'web', members: ['root,daemon'] }, /members/);
    });

    test('an empty image gets its first group', async ({ folder, resource }) => {
      await rm(folder.path('image/etc'), { recursive: true });
      expect((await resource.converge({ name: 'web', system: true })).afterState.gid).toBeLessThan(1000);
    });
  },
  underSystemRoot,
);
