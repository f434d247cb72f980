import { execFileSync } from 'node:child_process';
import { appendFile, chmod, link, mkdir, readdir, readlink, rm, stat, symlink, utimes } from 'node:fs/promises';
import { describe, expect } from 'vitest';
import { cli } from '#testing/cli';
import { apply, HISTORY, instance, revert, storedText, treeOf } from '#testing/history';
import { file } from '#testing/run';
import { scripted, SCRIPTED_TYPE, writeManifest } from '#testing/scripted-resource';
import { test } from '#testing/test';

const line = (text, more = {}) => instance('Line', text, { path: 'conf', line: text, ...more });
const listRuns = async (folder) =>
  (await cli(folder, ['history', 'list'])).stdout
    .trim()
    .split('\n')
    .map((each) => JSON.parse(each));

/** Reverts the oldest run, and gives the warnings. */
async function revertFirst(folder, ...args) {
  const { id } = (await listRuns(folder)).at(-1);
  const { exitCode, stderr } = await cli(folder, ['history', 'revert', id, '--apply', '--yes', ...args]);
  expect(exitCode, stderr).toBe(0);
  return stderr;
}

async function rewriteJournal(folder, change) {
  const name = `${HISTORY}/${(await listRuns(folder))[0].id}.jsonl`;
  const records = (await folder.read(name))
    .trim()
    .split('\n')
    .map((each) => JSON.parse(each));
  await folder.write(
    name,
    change(records)
      .map((record) => `${JSON.stringify(record)}\n`)
      .join(''),
  );
}

describe('a later edit', () => {
  test('stays, even if it is made after the revert was written', async ({ folder }) => {
    await folder.write('conf', 'a\n');
    await apply(folder, [line('b'), line('c')]);
    await folder.write('revert.yaml', (await cli(folder, ['history', 'revert', 'latest'])).stdout);
    await appendFile(folder.path('conf'), 'mine\n');
    expect(await cli(folder, ['config', 'apply', '--yes', '-f', 'revert.yaml'])).toMatchObject({ exitCode: 0 });
    expect(await folder.read('conf')).toBe('a\nmine\n');
  });

  test('keeps a file that the run created', async ({ folder }) => {
    await apply(folder, [line('b')]);
    await appendFile(folder.path('conf'), 'mine\n');
    await revertFirst(folder);
    expect(await folder.read('conf')).toBe('mine\n');
  });

  test('stays if a command of the run made it between two edits', async ({ folder }) => {
    await folder.write('conf', 'a\n');
    const command = { executable: 'sh', arguments: ['-c', 'echo theirs >> conf'] };
    await apply(folder, [line('b'), instance('Command', 'Append', command), line('c')]);
    await revertFirst(folder);
    expect(await folder.read('conf')).toBe('a\ntheirs\n');
  });

  test('of the same line is a conflict, which holds up no other edit and gives way to --force', async ({ folder }) => {
    await folder.write('conf', 'port=1\nname=x\n');
    await apply(folder, [line('port=2', { pattern: '^port=' }), line('debug')]);
    await folder.write('conf', 'port=3\nname=y\ndebug\n');
    expect(await revertFirst(folder)).toContain(
      `Conflict, left alone: port=2 (DscConsole/Line): ${folder.path('conf')} has had line 1 changed`,
    );
    expect(await folder.read('conf')).toBe('port=3\nname=y\n');
    expect(await revertFirst(folder, '--force')).toContain('Conflict, overridden');
    expect(await folder.read('conf')).toBe('port=1\nname=y\n');
  });

  test('is not overridden by a forced revert that was written before it', async ({ folder }) => {
    await folder.write('motd', 'old');
    await apply(folder, [file('motd', 'new')]);
    await folder.write('motd', 'seen');
    await folder.write('revert.yaml', (await cli(folder, ['history', 'revert', 'latest', '--force'])).stdout);
    await folder.write('motd', 'not seen');
    expect((await cli(folder, ['config', 'set', '-f', 'revert.yaml'])).stderr).toContain('Conflict');
    expect(await folder.read('motd')).toBe('not seen');
  });

  test('stays in a file of which no copy is kept, as it holds a secret', async ({ folder }) => {
    await folder.write('app.json', '{"a": 1}');
    await apply(folder, [
      instance('Setting', 'Password', { path: 'app.json', key: 'password', value: { secureString: 'hunter2' } }),
    ]);
    await folder.write('app.json', (await folder.read('app.json')).replace('1', '5'));
    await revertFirst(folder);
    expect(JSON.parse(await folder.read('app.json'))).toEqual({ a: 5 });
    expect(await storedText(folder)).not.toContain('hunter2');
  });
});

describe('a whole path', () => {
  test.for([
    ['has been changed', 'old', file('t/f', 'new'), (folder) => folder.write('t/f', 'mine')],
    ['has been changed', undefined, file('t/f', 'new'), (folder) => folder.write('t/f', 'mine')],
    ['has been removed', 'old', file('t/f', 'new'), (folder) => rm(folder.path('t/f'))],
    [
      'has been created again',
      'old',
      instance('File', 'f', { path: 't/f', _exist: false }),
      (folder) => folder.write('t/f', 'mine'),
    ],
    [
      'has had its mode changed',
      'old',
      instance('File', 'f', { path: 't/f', mode: '0600' }),
      (folder) => chmod(folder.path('t/f'), 0o400),
    ],
  ])('that %s since is left alone, unless forced', async ([cause, content, change, later], { folder }) => {
    await folder.write(content === undefined ? 't/other' : 't/f', content ?? '');
    const original = await treeOf(folder.path('t'));
    await apply(folder, [change]);
    await later(folder);
    const changed = await treeOf(folder.path('t'));
    expect(await revertFirst(folder)).toContain(`${folder.path('t/f')} ${cause} since the run.`);
    expect(await treeOf(folder.path('t'))).toEqual(changed);
    await revertFirst(folder, '--force');
    expect(await treeOf(folder.path('t'))).toEqual(original);
  });

  test('gets its content back, and keeps a mode that was changed later', async ({ folder }) => {
    await folder.write('motd', 'old');
    await apply(folder, [file('motd', 'new')]);
    await chmod(folder.path('motd'), 0o640);
    await revertFirst(folder);
    expect([await folder.read('motd'), (await stat(folder.path('motd'))).mode]).toEqual(['old', 0o100640]);
  });

  test('that was created with a secret goes only if it is no newer than the run', async ({ folder }) => {
    const secret = (path) => instance('File', path, { path, content: { secureString: 'hunter2' } });
    await apply(folder, [secret('t/a'), secret('t/b')]);
    await utimes(folder.path('t/b'), new Date(), new Date(Date.now() + 60_000));
    expect(await revertFirst(folder)).toContain('t/b has been changed');
    expect(await readdir(folder.path('t'))).toEqual(['b']);
  });

  test('is not sought behind a link that has taken the place of its folder', async ({ folder }) => {
    await apply(folder, [file('t/f', 'same')]);
    await rm(folder.path('t'), { recursive: true });
    await folder.write('other/f', 'same');
    await symlink('other', folder.path('t'));
    await revertFirst(folder);
    expect(await folder.read('other/f')).toBe('same');
  });

  test('comes back with its access list, and a link with every byte of its target', async ({ folder }) => {
    const acl = () => execFileSync('getfacl', ['-p', folder.path('t'), folder.path('t/private')], { encoding: 'utf8' });
    await chmod(await folder.write('t/private', 'x'), 0o600);
    execFileSync('setfacl', ['-m', 'user:4321:rw', folder.path('t/private')]);
    execFileSync('setfacl', ['-d', '-m', 'user:99:r', folder.path('t')]);
    const targets = [Buffer.from('~/x'), Buffer.from('caf\xe9', 'latin1'), Buffer.from('[x]')];
    for (const [index, target] of targets.entries()) await symlink(target, folder.path(`t/${index}`));
    const before = acl();
    await apply(folder, [instance('Directory', 't', { path: 't', recurse: true, _exist: false })]);
    await revert(folder);
    expect(acl()).toBe(before);
    expect(await Promise.all(targets.map((_, index) => readlink(folder.path(`t/${index}`), 'buffer')))).toEqual(
      targets,
    );
  });
});

describe('nobody gains access', () => {
  const modeOf = async (folder, name) => (await stat(folder.path(name))).mode & 0o7777;

  test('to a secret that a later run put into the file', async ({ folder }) => {
    await chmod(await folder.write('conf', 'a\n'), 0o644);
    await apply(folder, [instance('File', 'Private', { path: 'conf', mode: '0600' }), line('b')]);
    await apply(folder, [instance('Line', 'Secret', { path: 'conf', line: { secureString: 'hunter2' } })]);
    expect(await revertFirst(folder)).toContain('has been given a secret');
    expect([await folder.read('conf'), await modeOf(folder, 'conf')]).toEqual(['a\nhunter2\n', 0o600]);
  });

  test.for([file('conf', 'new'), line('password=old', { _exist: false })])(
    'to old text, in a file that was opened since',
    async (change, { folder }) => {
      await chmod(await folder.write('conf', 'password=old\n'), 0o600);
      await apply(folder, [change]);
      await chmod(folder.path('conf'), 0o644);
      expect(await revertFirst(folder)).toContain('opened to more readers');
      expect(await folder.read('conf')).not.toContain('password');
    },
  );

  test('through a folder that was made again', async ({ folder }) => {
    await folder.write('t/token', 'x');
    await chmod(folder.path('t'), 0o700);
    await apply(folder, [instance('Directory', 't', { path: 't', recurse: true, _exist: false })]);
    await mkdir(folder.path('t'));
    await chmod(folder.path('t'), 0o755);
    expect(await revertFirst(folder)).toContain('has been created again');
    expect(await readdir(folder.path('t'))).toEqual([]);
    await revertFirst(folder, '--force');
    expect([await readdir(folder.path('t')), await modeOf(folder, 't')]).toEqual([['token'], 0o700]);
  });
});

test('the revert of a set that failed leaves the work of a later run alone', async ({ folder }) => {
  await link(await folder.write('conf', 'a\n'), folder.path('twin'));
  await folder.write('.conf.dsc-old', 'from an earlier kill');
  expect((await apply(folder, [line('b')])).exitCode).toBe(2);
  await revertFirst(folder);
  expect(await folder.read('.conf.dsc-old')).toBe('from an earlier kill');
  await rm(folder.path('.conf.dsc-old'));
  await apply(folder, [line('b')]);
  await revertFirst(folder);
  expect(await folder.read('conf')).toBe('a\nb\n');
});

test('a folder that is in use stays, with a note, and the rest is put back', async ({ folder }) => {
  await folder.write('motd', 'old');
  await apply(folder, [file('motd', 'new'), file('app/conf', 'x')]);
  await folder.write('app/log', '');
  expect((await revert(folder)).stderr).toContain(`${folder.path('app')} is not put back: it is not empty`);
  expect([await folder.read('motd'), await readdir(folder.path('app'))]).toEqual(['old', ['log']]);
});

test('a run keeps one copy of a file, however many instances edit it', async ({ folder }) => {
  await folder.write('conf', 'a\n');
  await apply(
    folder,
    ['b', 'c', 'd'].map((text) => line(text)),
  );
  expect(await readdir(folder.path(HISTORY, `${(await listRuns(folder))[0].id}.files`))).toHaveLength(1);
  await revertFirst(folder);
  expect(await folder.read('conf')).toBe('a\n');
});

describe('after a kill in the middle of a write in place', () => {
  async function killWhileWriting(folder, text, content) {
    await link(await folder.write('t/conf', 'the old text\n'), folder.path('t/twin'));
    await apply(folder, [instance('Line', 'x', { path: 't/conf', pattern: 'old', line: text })]);
    await rewriteJournal(folder, (records) =>
      records
        .slice(0, records.findIndex(({ kind }) => kind === 'snapshot') + 1)
        .with(0, { ...records[0], pid: 2 ** 22 + 1 }),
    );
    await Promise.all([folder.write('t/.conf.dsc-old', 'the old text\n'), mkdir(folder.path('t/.conf.dsc-lock'))]);
    await folder.write('t/conf', content);
  }

  test.for(['something new', { secureString: 'something secret' }])(
    'of %j, the file is mended and our own files go',
    async (text, { folder }) => {
      await killWhileWriting(folder, text, 'someold text\n');
      await revertFirst(folder);
      expect([await folder.read('t/twin'), await readdir(folder.path('t'))]).toEqual([
        'the old text\n',
        ['conf', 'twin'],
      ]);
    },
  );

  test('a later edit is a conflict, and the old content stays beside the file', async ({ folder }) => {
    await killWhileWriting(folder, 'something new', 'someold text\nlater\n');
    expect(await revertFirst(folder)).toContain('since a write of it was cut short');
    expect([await folder.read('t/conf'), await folder.read('t/.conf.dsc-old')]).toEqual([
      'someold text\nlater\n',
      'the old text\n',
    ]);
  });
});

test('a journal of the first release, which does not say what a change left, is merged too', async ({ folder }) => {
  await Promise.all([folder.write('conf', 'a\n'), folder.write('motd', 'old'), folder.write('app.json', '{"a": 1}')]);
  await apply(folder, [
    line('b'),
    file('motd', 'new'),
    instance('Setting', 'A', { path: 'app.json', key: 'a', value: 2 }),
  ]);
  const asReleased = ({ after: _after, edit: _edit, ...state }) => state;
  await rewriteJournal(folder, (records) =>
    records
      .filter(({ kind }) => kind !== 'traits')
      .map((record) => ({ ...record, paths: record.paths?.map(asReleased) })),
  );
  await Promise.all([
    folder.write('conf', 'a\nb\nc\n'),
    folder.write('motd', 'mine'),
    folder.write('app.json', '{"a": 2, "z": 0}'),
  ]);
  expect(await revertFirst(folder)).toContain('motd has been changed');
  expect(await Promise.all(['conf', 'motd', 'app.json'].map((name) => folder.read(name)))).toEqual([
    'a\nc\n',
    'mine',
    '{"a": 1, "z": 0}',
  ]);
});

describe('a resource that reports states', () => {
  async function changeTwice(folder, before, desired, now) {
    await folder.write('state', JSON.stringify(before));
    await writeManifest(folder, {
      schema: { embedded: { properties: { id: { 'x-keyProperty': true } } } },
      get: scripted('get', 'cat state'),
      set: scripted('set', 'cp set.in state', { handlesExist: true }),
    });
    await apply(folder, [instance(SCRIPTED_TYPE, 'Thing', desired)]);
    await folder.write('state', JSON.stringify(now));
  }
  const stateIn = async (folder) => JSON.parse(await folder.read('state'));

  test('keeps a later value as a conflict, and later items of a list', async ({ folder }) => {
    await changeTwice(
      folder,
      { id: 1, a: 1, b: 1, list: ['x', 'gone'] },
      { id: 1, a: 2, b: 2, list: ['x', 'ours'] },
      { id: 1, a: 2, b: 3, list: ['x', 'ours', 'theirs'] },
    );
    expect(await revertFirst(folder)).toContain("It has had 'b' changed since the run.");
    expect(await stateIn(folder)).toEqual({ id: 1, a: 1, b: 3, list: ['x', 'theirs', 'gone'] });
    await revertFirst(folder, '--force');
    expect(await stateIn(folder)).toMatchObject({ b: 1 });
  });

  test.for([
    ['It has been removed', { id: 1, a: 1 }, { id: 1, a: 2 }, { id: 1, _exist: false }],
    ["It has had 'a' changed", { id: 1, _exist: false }, { id: 1, a: 2 }, { id: 1, a: 3 }],
    ['It has been created again', { id: 1, a: 1 }, { id: 1, _exist: false }, { id: 1, a: 3 }],
  ])('is left alone with the cause: %s', async ([cause, before, desired, now], { folder }) => {
    await changeTwice(folder, before, desired, now);
    expect(await revertFirst(folder)).toContain(cause);
    expect(await stateIn(folder)).toEqual(now);
  });
});

describe('history revert --apply', () => {
  test('shows what each path will get, and not the data of the merge', async ({ folder }) => {
    await chmod(await folder.write('key', ''), 0o644);
    await apply(folder, [instance('File', 'Key', { path: 'key', mode: '0600' })]);
    const { stdout } = await cli(folder, ['history', 'revert', 'latest', '--apply', '--yes', '-o', 'diff']);
    expect(stdout).toMatch(/mode: +"0600" → "0644"/);
    expect(stdout).not.toContain('before');
  });

  test('links the run and its revert, which can be reverted in turn', async ({ folder }) => {
    await folder.write('conf', 'a\n');
    await apply(folder, [line('b')]);
    await revertFirst(folder);
    const [undo, run] = await listRuns(folder);
    expect([undo.reverts, run.revertedBy]).toEqual([run.id, undo.id]);
    expect(JSON.parse((await cli(folder, ['history', 'show', run.id])).stdout).revertedBy).toBe(undo.id);
    await cli(folder, ['history', 'revert', 'latest', '--apply', '--yes']);
    expect(await folder.read('conf')).toBe('a\nb\n');
  });

  test.for([
    [['--apply'], 'There is no terminal to ask on'],
    [['--yes'], "'--yes' goes only with '--apply'"],
  ])('with %j changes nothing', async ([args, cause], { folder }) => {
    await apply(folder, [line('b')]);
    expect(await cli(folder, ['history', 'revert', 'latest', ...args])).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining(cause),
    });
    expect(await folder.read('conf')).toBe('b\n');
  });
});
