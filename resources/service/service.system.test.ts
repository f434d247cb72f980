import { existsSync } from 'node:fs';
import { expect } from 'vitest';
import { describeBuiltIn } from '#testing/built-in';
import { underSystemRoot } from '#testing/system-root';
import { service } from './service';

describeBuiltIn(
  service,
  (test) => {
    test('a unit is enabled, listed and disabled in an image', async ({ folder, resource }) => {
      await resource.converge({ name: 'web', enabled: true, restart: true });
      await resource.converge({ name: 'worker@one', enabled: true });
      expect(await resource.export()).toMatchObject([{ name: 'web' }, { name: 'worker@one', enabled: true }]);
      await resource.converge({ name: 'web.service', _exist: false });
      expect(await resource.get({ name: 'web' })).toMatchObject({ enabled: false, _exist: true });
      expect(existsSync(folder.path('image/lib/systemd/system/web.service'))).toBe(true);
    });

    test('what cannot be done is refused before anything is', async ({ resource }) => {
      await resource.refuses({ name: 'web', enabled: true, state: 'running' }, 'nothing runs under the system root');
      await resource.refuses({ name: 'missing', enabled: true }, "no unit 'missing.service'");
      await resource.refuses({ name: 'helper', enabled: true }, 'is static');
      await resource.refuses({ name: '--all', enabled: true }, 'name of a unit');
    });
  },
  underSystemRoot,
);
