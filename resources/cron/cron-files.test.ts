import { chmod, chown, link, lstat, rename, stat, symlink } from 'node:fs/promises';
import { expect } from 'vitest';
import { toMap, toPlain } from '#shared/value/plain';
import { freshSystem } from '#testing/system-root';
import { BOM, inImage } from '#testing/system-tables';
import { test } from '#testing/test';
import { cron } from './cron';

const TABLE = 'etc/cron.d/dsc-console';
const MARKER = '# DSC job: j\n';
const LINE = '5 1 * * * root /bin/job\n';
const MOVED = '9 2 * * * root /bin/job\n';
const OTHER = '@daily root /bin/other\n';
const job = { name: 'j', schedule: '5 1 * * *', command: '/bin/job' };
const moved = { ...job, schedule: '9 2 * * *' };
const gone = { name: 'j', _exist: false };
const handWritten = (action: string) => expect.stringMatching(new RegExp(`^${action} job job-\\w{6}`));
const revived = expect.stringMatching(/^update job other-\w+: ignored by cron → runs/);

async function imageWith(folder, table: string) {
  await freshSystem(folder);
  const image = inImage(cron, folder);
  return { ...image, path: await image.write(TABLE, table) };
}

test.for([
  {
    rule: 'a hand-written job gets a new schedule in place',
    before: LINE + OTHER,
    after: MARKER + MOVED + OTHER,
    items: [handWritten('update hand-written')],
  },
  {
    rule: 'a hand-written job gets a new option in place',
    before: LINE,
    desired: { ...job, command: '/bin/job -q' },
    after: `${MARKER}5 1 * * * root /bin/job -q\n`,
    items: [handWritten('update hand-written')],
  },
  {
    rule: "a job with other arguments, or another user's, is not ours",
    before: '5 1 * * * root /bin/job a\n9 2 * * * daemon /bin/job b\n',
    desired: { ...job, command: '/bin/job b' },
    after: `5 1 * * * root /bin/job a\n9 2 * * * daemon /bin/job b\n${MARKER}5 1 * * * root /bin/job b\n`,
  },
  { rule: 'notes stay', before: `${MARKER}# note\nMAILTO=a\n${LINE}`, after: `${MARKER}# note\nMAILTO=a\n${MOVED}` },
  { rule: 'notes stay after a removal', before: `${MARKER}# note\n${LINE}`, desired: gone, after: '# note\n' },
  {
    rule: 'what matches keeps its spelling, and the line its comment',
    before: `${MARKER} 05  01 * * *\troot\t/bin/job  # r\xe9sum\xe9\n`,
    desired: { ...job, command: '/bin/new' },
    after: `${MARKER} 05  01 * * *\troot\t/bin/new  # r\xe9sum\xe9\n`,
  },
  { rule: 'a commented-out job runs again', before: `${MARKER}#${LINE}${OTHER}`, after: MARKER + MOVED + OTHER },
  { rule: 'a commented-out job without a marker is adopted', before: `## ${LINE}`, after: MARKER + MOVED },
  {
    rule: 'an old form in a comment stays one',
    before: `${MARKER}#${LINE}${LINE}`,
    after: `${MARKER}#${LINE}${MOVED}`,
  },
  {
    rule: 'a marker that lost its job gets it back',
    before: `${MARKER}\n${OTHER}`,
    after: `${MARKER}${MOVED}\n${OTHER}`,
  },
  {
    rule: 'a second line of the job goes',
    before: MARKER + LINE + OTHER + LINE + MARKER + MOVED,
    desired: job,
    after: MARKER + LINE + OTHER,
    items: [handWritten('delete duplicate'), 'delete duplicate job j 2: 9 2 * * *'],
  },
  {
    rule: 'a new schedule does not double a hand-written line',
    before: MOVED + MARKER + LINE,
    after: MARKER + MOVED,
    items: [handWritten('delete duplicate')],
  },
  {
    rule: 'disabling a job leaves the next one with its command alone',
    before: MARKER + LINE + MOVED,
    desired: { name: 'j', enabled: false },
    after: `${MARKER}# DSC disabled: ${LINE}${MOVED}`,
  },
  {
    rule: 'a job with input gets a new schedule',
    before: `${MARKER}@daily root mail%hi\n`,
    desired: { name: 'j', schedule: '@weekly' },
    after: `${MARKER}@weekly root mail%hi\n`,
  },
  {
    rule: 'a last line feed is added',
    before: MARKER + MOVED + OTHER.trim(),
    after: MARKER + MOVED + OTHER,
    items: [revived],
  },
  {
    rule: 'only the carriage returns that stop the job go',
    before: `# a\n${MARKER}${MOVED}\n${OTHER}`.replaceAll('\n', '\r\n'),
    after: `# a\r\n${MARKER}${MOVED}\n${OTHER.replace('\n', '\r\n')}`,
    items: [revived],
  },
  {
    rule: 'a byte-order mark goes',
    before: BOM + MARKER + MOVED,
    after: MARKER + MOVED,
    items: ['delete byte-order mark on line 1'],
  },
  { rule: 'its own bad line is mended', before: `${MARKER}61 1 * * * root /bin/job\n`, after: MARKER + MOVED },
  { rule: 'a removal needs no sound table', before: `junk\n${MARKER}${LINE}`, desired: gone, after: 'junk\n' },
])('$rule', async ({ before, desired = moved, after, items = [] }, { folder }) => {
  const image = await imageWith(folder, before);
  expect(await image.set(desired)).toEqual(items);
  expect(await image.bytesOf(TABLE)).toBe(after);
});

test.for(['05 01 * * *\troot\t/bin/job\n', `${MARKER}5 1 * jan-dec 0-6 root /bin/job # note\n# no line feed`])(
  'a job that is spelt another way is left alone: %j',
  async (table, { folder }) => {
    expect(await (await imageWith(folder, table)).passes(job)).toBe(true);
  },
);

test.for(
  [
    [`${MARKER}${LINE}61 * * * * root x\n`, job, 'line 3 is neither a variable'],
    [`MAILTO=\n${MARKER}${LINE}`, job, 'line 1 sets a variable to nothing'],
    [`@daily ghost x\n${MARKER}${LINE}`, job, 'line 1 names a user who does not exist'],
    [`${MARKER}5 1 * * * ghost /bin/job\n`, job, 'no such user'],
    ['', { ...job, command: 'x'.repeat(999) }, 'line 2 has a command of more than 998 bytes'],
    [MARKER + LINE + '\n'.repeat(10_002), job, 'more than 10,003 lines'],
    ['', { ...job, schedule: '0 0 * * sat-sun' }, 'runs backwards'],
    [`${MARKER}# theirs\n${OTHER}`, job, 'whether the marker on line 1 names the job on line 3'],
    [`${MARKER}\n${OTHER}`, gone, 'whether the marker on line 1 names the job on line 3'],
    [`${LINE}@daily root /bin/job\n`, moved, 'Both line 1 and line 2'],
  ].map(([table, desired, cause]) => ({ table, desired, cause })),
)('a job fails its test and is refused: $cause', async ({ table, desired, cause }, { folder }) => {
  const image = await imageWith(folder, table);
  expect(await image.passes(desired)).toBe(false);
  await expect(image.set(desired)).rejects.toThrow(cause);
});

test("the lines of others are not held to Debian's rules on Red Hat", async ({ folder }) => {
  const image = await imageWith(folder, `MAILTO=\n~ 3 * * * root x\n${MARKER}${LINE}`);
  await image.write('etc/redhat-release', '');
  expect(await image.passes(job)).toBe(true);
});

test('a table that others can write to is closed, and gains no access', async ({ folder }) => {
  const image = await imageWith(folder, MARKER + LINE + OTHER);
  await chmod(image.path, 0o660);
  expect(await image.set(job)).toEqual([revived]);
  expect((await stat(image.path)).mode & 0o777).toBe(0o640);
});

test.runIf(process.getuid() === 0)('a table is given to root', async ({ folder }) => {
  const image = await imageWith(folder, MARKER + LINE);
  await chown(image.path, 1, 1);
  await image.set(job);
  expect(await stat(image.path)).toMatchObject({ uid: 0, gid: 1 });
});

test('a hard link is refused, and a symbolic link stays when its table is emptied', async ({ folder }) => {
  const image = await imageWith(folder, MARKER + LINE);
  await rename(image.path, folder.path('image/jobs'));
  await symlink('/jobs', image.path);
  expect(await image.passes(job)).toBe(true);
  await image.set(gone);
  expect([(await lstat(image.path)).isSymbolicLink(), await image.bytesOf('jobs')]).toEqual([true, '']);
  await link(folder.path('image/jobs'), folder.path('image/copy'));
  await expect(image.set(job)).rejects.toThrow('more than one hard link');
});

test('the removal of one hand-written job keeps the name of the next with its command', async ({ folder }) => {
  const image = await imageWith(folder, LINE + MOVED);
  const [first, second] = await image.export();
  await image.set({ name: first.name, _exist: false });
  expect(await image.export()).toEqual([second]);
});

test('a plan says that a hand-written job is taken over', async ({ folder }) => {
  const { effects } = await (await imageWith(folder, LINE)).plan({ ...job, command: '/bin/job -v' });
  expect(effects).toContainEqual(expect.objectContaining({ noun: 'hand-written job', after: "taken over as 'j'" }));
});

test('the removal of an emptied table is an edit in its format', async ({ folder }) => {
  const { effects } = await (await imageWith(folder, MARKER + LINE)).plan(gone);
  expect(effects).toMatchObject([{ writeKind: 'edit', format: 'cron' }]);
});

test('the name of a hand-written job does not show a variable of its command', async ({ folder }) => {
  const image = await imageWith(folder, '@daily root PGPASSWORD="open sesame" pg_dump shop\n');
  expect(await image.export()).toMatchObject([{ name: expect.stringMatching(/^pg_dump-\w{6}$/) }]);
});

test('a revert from states leaves a disabled job disabled', async ({ folder }) => {
  const image = await imageWith(folder, `${MARKER}# DSC disabled: ${MOVED}`);
  const before = toMap({ ...job, enabled: false });
  await image.set(toPlain(cron.revert({ properties: toMap(job), before }).properties));
  expect(await image.bytesOf(TABLE)).toBe(`${MARKER}# DSC disabled: ${LINE}`);
});
