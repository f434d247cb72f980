import { readlink } from 'node:fs/promises';
import { expect } from 'vitest';
import { describeBuiltIn } from '#testing/built-in';
import { underSystemRoot } from '#testing/system-root';
import { timezone } from './timezone';

describeBuiltIn(
  timezone,
  (test) => {
    test('a copied zone becomes a link, and both files name the new zone', async ({ folder, resource }) => {
      await folder.write('image/etc/localtime', 'TZif2');
      await folder.write('image/etc/timezone', 'Etc/UTC\n');
      expect(await resource.export()).toMatchObject([{ zone: 'Etc/UTC' }]);
      await resource.converge({ zone: 'Europe/Paris' });
      expect(await readlink(folder.path('image/etc/localtime'))).toBe('/usr/share/zoneinfo/Europe/Paris');
      expect(await folder.read('image/etc/timezone')).toBe('Europe/Paris\n');
      await resource.converge({ _exist: false });
      expect(await resource.export()).toEqual([]);
    });

    test('only a zone of the database is taken', async ({ resource }) => {
      await resource.refuses({ zone: 'Europe/Pariss' }, "no time zone 'Europe/Pariss'");
      await resource.refuses({ zone: 'Europe' }, 'no time zone');
      await resource.refuses({ zone: '../../../etc/shadow' }, 'name of a time zone');
    });
  },
  underSystemRoot,
);
