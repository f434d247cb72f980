import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { expect } from 'vitest';
import { describeBuiltIn } from '#testing/built-in';
import { underSystemRoot } from '#testing/system-root';
import { cron } from './cron';

const OURS = 'image/etc/cron.d/dsc-console';
const job = { name: 'report', schedule: '0 6 * * mon', command: 'report --day $(date +%F)' };

describeBuiltIn(
  cron,
  (test) => {
    test("a job is written with its '%' escaped, changed by name, and removed", async ({ folder, resource }) => {
      await resource.converge(job);
      await resource.converge({ name: 'report', schedule: '@daily', user: 'daemon' });
      expect(await folder.read(OURS)).toBe('# DSC job: report\n@daily daemon report --day $(date +\\%F)\n');
      await resource.converge({ name: 'report', _exist: false });
      expect(existsSync(folder.path(OURS))).toBe(false);
    });

    test('a job that was written by hand is exported, and is not added twice', async ({ folder, resource }) => {
      await folder.write('image/etc/cron.d/site', 'MAILTO=ops\n# nightly\n5  3 * * *\troot /opt/clean -q\n');
      const [{ name, ...found }] = await resource.export();
      expect(found).toMatchObject({ file: 'site', schedule: '5 3 * * *', user: 'root', command: '/opt/clean -q' });
      const twin = { name: 'clean', file: 'site', schedule: '5 3 * * *', command: '/opt/clean -q' };
      expect((await resource.set(twin)).changedProperties).toEqual([]);
      await resource.converge({ name, file: 'site', schedule: '@weekly' });
      expect(await folder.read('image/etc/cron.d/site')).toBe(
        `MAILTO=ops\n# nightly\n# DSC job: ${name}\n@weekly\troot /opt/clean -q\n`,
      );
    });

    test('a disabled job is kept in a comment, exported, and enabled again', async ({ folder, resource }) => {
      const line = '0 6 * * mon root report --day $(date +\\%F)\n';
      await resource.converge({ ...job, enabled: false });
      expect(await folder.read(OURS)).toBe(`# DSC job: report\n# DSC disabled: ${line}`);
      expect(await resource.export()).toMatchObject([{ ...job, enabled: false }]);
      await resource.converge(job);
      expect(await folder.read(OURS)).toBe(`# DSC job: report\n${line}`);
    });

    test("a user's own table is theirs alone, and names no user", async ({ folder, resource }) => {
      await folder.write('image/etc/passwd', `me:x:${process.getuid()}:${process.getgid()}::/:/bin/sh\n`);
      await resource.converge({ name: 'mine', crontab: 'me', schedule: '@hourly', command: 'sync' });
      const table = 'image/var/spool/cron/crontabs/me';
      expect(await folder.read(table)).toBe('# DSC job: mine\n@hourly sync\n');
      expect((await stat(folder.path(table))).mode & 0o777).toBe(0o600);
      expect(await resource.export()).toMatchObject([{ name: 'mine', crontab: 'me' }]);
    });

    test('nothing can become a second job, or one that cron would drop', async ({ resource }) => {
      await resource.refuses({ ...job, command: 'true\n* * * * * root id' }, 'line break');
      await resource.refuses({ ...job, schedule: '* * * * * root id;' }, 'five time fields');
      await resource.refuses({ ...job, file: 'site.cron' }, 'pass it over');
      await resource.refuses({ ...job, user: 'nobody-here' }, 'no such user');
    });
  },
  underSystemRoot,
);
