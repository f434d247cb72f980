import { chmod, readdir, readFile, stat } from 'node:fs/promises';
import { expect } from 'vitest';
import { describeBuiltIn } from '#testing/built-in';
import { line } from './line';

const PORT = { pattern: '^#?Port ', line: 'Port 2' };
const BLOCK = '# BEGIN m\nold\n# END m\n';

describeBuiltIn(line, (test) => {
  test.for([
    ['a line is added to a file with no final line end', 'a', { line: '-b $1 %s' }, 'a\n-b $1 %s\n'],
    ['a matching line is replaced, and mixed line ends stay', 'a\n#Port 1\r\nb', PORT, 'a\nPort 2\r\nb'],
    ['the first of several can be chosen', 'Port 1\nPort 3\n', { ...PORT, matches: 'first' }, 'Port 2\nPort 3\n'],
    ['several can become one', 'Port 1\na\nPort 2\n', { ...PORT, matches: 'all' }, 'Port 2\na\n'],
    ['a line need not match its own pattern', 'old\n', { pattern: '^old', line: 'new' }, 'new\n'],
    ['a new line can have a place', 'a\r\nMatch x\r\n', { line: 'b', before: '^Match' }, 'a\r\nb\r\nMatch x\r\n'],
    ['every matching line is removed', 'x1\na\nx2', { pattern: '^x', _exist: false }, 'a\n'],
    [
      'a block is added between markers',
      'a\r\nz\r\n',
      { marker: 'm', block: 'b\nc', comment: ';', after: '^a' },
      'a\r\n; BEGIN m\r\nb\r\nc\r\n; END m\r\nz\r\n',
    ],
    ['a block is replaced in place', `${BLOCK}z`, { marker: 'm', block: 'new\n' }, '# BEGIN m\nnew\n# END m\nz'],
    ['a block is removed with its markers', `a\n${BLOCK}z\n`, { marker: 'm', _exist: false }, 'a\nz\n'],
    ['a last line can become empty', 'a\nold', { pattern: '^old', line: '' }, 'a\n\n'],
  ])('%s', async ([, before, input, after], { folder, resource }) => {
    await resource.converge({ path: await folder.write('file', before), ...input });
    expect(await folder.read('file')).toBe(after);
  });

  test('the encoding and the mode stay, and the old line is shown', async ({ folder, resource }) => {
    const path = await folder.write('file', Buffer.from('# caf\xe9\nPort 1\n', 'latin1'));
    await chmod(path, 0o600);
    expect((await resource.converge({ path, ...PORT })).beforeState.line).toBe('Port 1');
    expect(await readFile(path, 'latin1')).toBe('# caf\xe9\nPort 2\n');
    expect((await stat(path)).mode & 0o777).toBe(0o600);
  });

  test('a stray byte is matched as its letter, and stays elsewhere', async ({ folder, resource }) => {
    const path = await folder.write('file', Buffer.from('caf\xc3\xa9\n# r\xe9sum\xe9\nd\xe9j\xe0=1\n', 'latin1'));
    expect((await resource.test({ path, line: '# résumé' })).inDesiredState).toBe(true);
    await resource.converge({ path, pattern: '^déjà=', line: 'x' });
    await resource.converge({ path, line: 'y', before: 'résumé' });
    expect(await readFile(path, 'latin1')).toBe('caf\xc3\xa9\ny\n# r\xe9sum\xe9\nx\n');
  });

  test('the plan names the lines that go, unless the document does', async ({ folder, resource }) => {
    const path = await folder.write('file', `Port 1\nPort 3\n${BLOCK}`);
    const lossesOf = async (input) =>
      (await resource.plan({ path, ...input })).effects.slice(1).map((it) => `${it.noun} ${it.name}: ${it.before}`);
    expect(await lossesOf({ ...PORT, matches: 'all' })).toEqual(['matching line 2 of 2: Port 3']);
    expect(await lossesOf({ pattern: '1$', _exist: false })).toEqual(['matching line 1 of 1: Port 1']);
    expect(await lossesOf({ marker: 'm', block: 'new' })).toEqual(['line 1 of the block m: old']);
    expect(await lossesOf({ marker: 'm', block: 'new\nold' })).toEqual([]);
    expect(await lossesOf({ line: 'Port 1', _exist: false })).toEqual([]);
  });

  test('a long list of losses ends in a count', async ({ folder, resource }) => {
    const path = await folder.write('file', 'x\n'.repeat(250));
    const { effects } = await resource.plan({ path, pattern: 'x', _exist: false });
    expect(effects).toHaveLength(102);
    expect(effects.at(-1)).toMatchObject({ action: 'delete', name: 'of the list, 150 more' });
  });

  test('what is unclear or would damage the file is refused', async ({ folder, resource }) => {
    const path = await folder.write('file', 'Port 1\n#Port 3\n# BEGIN m\nmine\n');
    await resource.refuses({ path, ...PORT }, /2 lines .* match \(1, 2\)/);
    await resource.refuses({ path, marker: 'm', block: 'x' }, /not one pair \(line 3\)/);
    await resource.refuses({ path, marker: 'n', block: '# END n' }, /own markers/);
    await resource.refuses({ path, line: 'a\nb' }, /line/);
    await resource.refuses({ path, pattern: '(', line: 'a' }, /not a valid regular expression/);
    await resource.refuses({ path: await folder.write('binary', Buffer.alloc(9)), line: 'a' }, /not a text file/);
  });

  test('edits of one file at the same time are all kept', async ({ folder, resource }) => {
    const lines = Array.from({ length: 8 }, (_, index) => `line ${index}`);
    await Promise.all(lines.map((each) => resource.set({ path: 'new/shared', line: each })));
    expect((await folder.read('new/shared')).trim().split('\n').sort()).toEqual(lines);
    expect(await readdir(folder.path('new'))).toEqual(['shared']);
  });
});
