import { spawnSync } from 'node:child_process';
import { chmod, chown, link, readdir, rename, symlink } from 'node:fs/promises';
import { expect } from 'vitest';
import { freshSystem } from '#testing/system-root';
import { BOM, inImage, runOnImage } from '#testing/system-tables';
import { test } from '#testing/test';
import { cron } from './cron';
import { findTextFaults } from './table-faults';

const asRoot = test.runIf(process.getuid() === 0);
const MOUNTED = ['etc/crontab', 'etc/cron.d', 'var/spool/cron', 'etc/pam.d'];
/** The daemon starts all `@reboot` jobs before it first sleeps. It ends with the script, once they have ended. */
const RUN_DAEMON = `
  mount -t proc private /proc
  cron -f & daemon=$!
  until [ -e /run/crond.reboot ] && grep -q nanosleep /proc/$daemon/wchan; do sleep 0.1; done
  while grep -qsE "^[0-9]+ \\(.*\\) [^Z] $daemon " /proc/[0-9]*/stat; do sleep 0.1; done`;

const append = (text: string) => (table: string) => table + text;
const SYSTEM_TABLES = {
  sound: {},
  commentWithoutLineFeed: { edit: append('# end') },
  noLineFeed: { edit: (table) => table.trimEnd() },
  crlf: { edit: (table) => table.replaceAll('\n', '\r\n') },
  blankCrlf: { edit: append('\r\n') },
  crlfElsewhere: { edit: append('# note\r\nA=b\r\n') },
  byteOrderMark: { edit: (table) => BOM + table },
  commentedOut: { edit: (table) => table.replace('@', '# @') },
  groupWritable: { alter: (path) => chmod(path, 0o664) },
  executable: { alter: (path) => chmod(path, 0o700) },
  owner: { alter: (path) => chown(path, 1, 1) },
  symbolicLink: { alter: (path) => rename(path, `${path}.real`).then(() => symlink('symbolicLink.real', path)) },
  longestCommand: { edit: append(`@yearly root ${':'.padEnd(998, ' x')}\n`) },
  mostLines: { edit: append('\n'.repeat(10_000) + 'A=b\n') },
  tooManyLines: { edit: append('\n'.repeat(10_001) + 'A=b\n'), isRefused: true },
  longCommand: { edit: append(`@yearly root ${':'.padEnd(999, 'x')}\n`), isRefused: true },
  hardLink: { alter: (path) => link(path, `${path}.other`), isRefused: true },
  badLine: { edit: append('61 * * * * root :\n'), isRefused: true },
  emptyVariable: { edit: append('MAILTO=\n'), isRefused: true },
  unknownUser: { edit: append('@yearly nobody-here :\n'), isRefused: true },
};

async function imageFor(folder) {
  await freshSystem(folder, 'image', {
    'etc/crontab': '',
    'etc/cron.d/.keep': '',
    'var/spool/cron/crontabs/.keep': '',
    'etc/pam.d/cron': ['auth', 'account', 'session'].map((kind) => `${kind} required pam_permit.so\n`).join(''),
  });
  await folder.write('ran/.keep', '');
  return inImage(cron, folder);
}

async function runDaemon(folder) {
  await runOnImage(folder, MOUNTED, RUN_DAEMON);
  return readdir(folder.path('ran'));
}

asRoot('a job passes its test exactly if the daemon runs it, and runs after a set', async ({ folder }) => {
  const image = await imageFor(folder);
  const jobIn = (file: string) => ({
    name: 'j',
    file,
    schedule: '@reboot',
    command: `touch ${folder.path('ran', file)}`,
  });
  const own = { ...jobIn('own'), file: undefined, crontab: 'root' };
  await image.set(own);
  await chmod(folder.path('image/var/spool/cron/crontabs/root'), 0o644);
  for (const [file, { edit = String, alter }] of Object.entries(SYSTEM_TABLES)) {
    const path = await image.write(`etc/cron.d/${file}`, edit(`# DSC job: j\n@reboot root ${jobIn(file).command}\n`));
    await alter?.(path);
  }

  const cases = [['own', own], ...Object.keys(SYSTEM_TABLES).map((file) => [file, jobIn(file)])];
  const ranBefore = await runDaemon(folder);
  for (const [name, job] of cases) {
    expect(await image.passes(job), name).toBe(ranBefore.includes(name));
    if (SYSTEM_TABLES[name]?.isRefused) await expect(image.set(job), name).rejects.toThrow('cron ignores all of');
    else await image.set(job);
  }
  const ranAfter = await runDaemon(folder);
  for (const [name] of cases) expect(ranAfter.includes(name), name).toBe(!SYSTEM_TABLES[name]?.isRefused);
});

asRoot('the shell gets a command as it was given, and a disabled job does not run', async ({ folder }) => {
  const image = await imageFor(folder);
  const text = String.raw`100% a\b c\\d e\\\f é #`;
  const job = { name: 'j', schedule: '@reboot', command: `printf %s '${text}' > ${folder.path('ran/text')}` };
  await image.set(job);
  await image.set({ ...job, name: 'off', command: `touch ${folder.path('ran/off')}`, enabled: false });
  expect(await runDaemon(folder)).toEqual(['.keep', 'text']);
  expect(await folder.read('ran/text')).toBe(text);
});

asRoot.for([
  ...['A = b c', '"A B"=\'c\'', 'A=""', 'A=', 'A="b" c', 'A="b', '=b', 'A B=c', '\f', 'junk'],
  ...[
    '5~30 * * * * x',
    '*x * * * * x',
    '1,*/5 * * * MON x',
    '5-1 * * * * x',
    '5/2 * * * * x',
    '1, * * * * x',
    '1- * * * * x',
  ],
  ...[
    '*/0 * * * * x',
    '0 0 * * monday x',
    '0 0 * * 8 x',
    '* * * * *',
    '* * * *',
    '* * * * * * x',
    '@Daily x',
    '@daily',
  ],
  ...['-5 * * * * x', '~ * * * * x', '0 0 L * * x', '0 0 * * 1#2 x', '0 0 ? * * x', '0 0 * * * A=b x'],
])('a line is valid exactly if crontab accepts it: %j', async (line, { folder }) => {
  const { status } = spawnSync('crontab', ['-n', await folder.write('table', `${line}\n`)]);
  const faults = await findTextFaults(`${line}\n`, { dialect: 'debian', hasUsers: false });
  expect(faults.length === 0).toBe(status === 0);
});
