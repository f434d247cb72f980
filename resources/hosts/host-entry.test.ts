import { readdir, rm, symlink } from 'node:fs/promises';
import { expect } from 'vitest';
import { describeBuiltIn } from '#testing/built-in';
import { underSystemRoot } from '#testing/system-root';
import { hostEntry } from './host-entry';

const HOSTS = 'image/etc/hosts';

describeBuiltIn(
  hostEntry,
  (test) => {
    test('a name moves and goes alone, and the rest of the file stays', async ({ folder, resource }) => {
      await folder.write(HOSTS, '# ours\r\n10.0.0.1 DB old # primary\r\n10.0.0.2 db\r\nfd00::1 db');
      await resource.converge({ name: 'db', address: '10.0.0.9' });
      expect(await folder.read(HOSTS)).toBe('# ours\r\n10.0.0.1 old # primary\r\n10.0.0.9 db\r\nfd00::1 db');
      await resource.converge({ name: 'db', _exist: false });
      expect(await folder.read(HOSTS)).toBe('# ours\r\n10.0.0.1 old # primary\r\n');
    });

    test('the two families of a name are exported apart', async ({ resource }) => {
      expect(await resource.export()).toMatchObject([
        { _name: 'localhost', address: '127.0.0.1' },
        { _name: 'localhost (IPv6)', address: '::1', aliases: ['ip6-localhost'] },
      ]);
    });

    test('no value can become a second entry', async ({ resource }) => {
      await resource.refuses({ name: 'db\n6.6.6.6 bank', address: '10.0.0.1' }, /name/);
      await resource.refuses({ name: 'db', address: '10.0.0.1 bank' }, /address/);
      await resource.refuses({ name: 'db' }, "needs an 'address'");
    });

    test('concurrent entries all arrive', async ({ resource }) => {
      await Promise.all([1, 2, 3].map((n) => resource.set({ name: `node${n}`, address: `10.0.0.${n}` })));
      expect(await resource.export()).toHaveLength(5);
    });

    test('a link in the image never leads out of it', async ({ folder, resource }) => {
      const outside = await folder.write('outside/hosts', 'untouched\n');
      await rm(folder.path(HOSTS));
      await symlink(outside, folder.path(HOSTS));
      await resource.set({ name: 'db', address: '10.0.0.1' });
      expect(await folder.read('outside/hosts')).toBe('untouched\n');
      expect(await readdir(folder.path('image', folder.root, 'outside'))).toEqual(['hosts']);
    });
  },
  underSystemRoot,
);
