import { createHash } from 'node:crypto';
import { chmod, mkdir, readdir, readFile, readlink, stat, symlink } from 'node:fs/promises';
import { userInfo } from 'node:os';
import { expect } from 'vitest';
import { Secret } from '#shared/value/secret';
import { describeBuiltIn } from '#testing/built-in';
import { file } from './file';

const sha256 = (content) => createHash('sha256').update(content).digest('hex');
const modeOf = async (path) => ((await stat(path)).mode & 0o7777).toString(8);
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');

describeBuiltIn(file, (test) => {
  test('a path or an owner that no system could take is refused in plain words', async ({ resource }) => {
    await expect(resource.set({ path: 'a\0b' })).rejects.toThrow(/NUL character/);
    await expect(resource.set({ path: 'a', owner: '9999999999' })).rejects.toThrow(/no such user/);
  });

  test('a file is created with its folders, and leaves nothing else behind', async ({ folder, resource }) => {
    const input = { path: 'a/b/motd', content: 'héllo\n', mode: '640' };
    expect((await resource.plan(input)).effects.map(({ path }) => path)).toEqual(
      ['a', 'a/b', 'a/b/motd'].map((name) => folder.path(name)),
    );
    const { beforeState, afterState } = await resource.converge(input);
    expect(beforeState).toEqual({ path: 'a/b/motd', _exist: false });
    expect(afterState).toMatchObject({ content: 'héllo\n', mode: '0640', owner: userInfo().username, _exist: true });
    expect(await folder.read('a/b/motd')).toBe('héllo\n');
    expect(await readdir(folder.path('a/b'))).toEqual(['motd']);
  });

  test('new content keeps the mode, the encoding and a link at the path', async ({ folder, resource }) => {
    await chmod(await folder.write('real', utf16('old')), 0o4750);
    await symlink('real', folder.path('link'));
    const result = await resource.converge({ path: '~/link', content: 'new' });
    expect(result).toMatchObject({ beforeState: { content: 'old' }, changedProperties: ['content'] });
    expect(await readFile(folder.path('real'))).toEqual(utf16('new'));
    expect([await modeOf(folder.path('real')), await readlink(folder.path('link'))]).toEqual(['4750', 'real']);
  });

  test('a change of mode neither rewrites the file nor shows it', async ({ folder, resource }) => {
    const path = await folder.write('key', 'private');
    const { ino } = await stat(path);
    const result = await resource.converge({ path, mode: '0600', owner: String(process.getuid()) });
    expect(result.changedProperties).toEqual(['mode']);
    expect(result.beforeState).not.toHaveProperty('content');
    expect([(await stat(path)).ino, await modeOf(path)]).toEqual([ino, '600']);
  });

  test('line ends and the encoding are converted, with or without content', async ({ folder, resource }) => {
    const path = await folder.write('notes', 'é\nb\r\n');
    await resource.converge({ path, eol: 'CRLF', encoding: 'windows-1252' });
    expect(await readFile(path, 'latin1')).toBe('é\r\nb\r\n');
    const { changedProperties } = await resource.converge({ path, content: 'é\nb\n', eol: 'CR' });
    expect(changedProperties).toEqual(['eol']);
    expect(await readFile(path, 'latin1')).toBe('é\rb\r');
  });

  test('a large binary source is copied, and compared by its hash', async ({ folder, resource }) => {
    const bytes = Buffer.alloc(3_000_000, Buffer.from([0, 255, 7]));
    await folder.write('origin', bytes);
    await folder.write('copy', 'stale');
    const { afterState } = await resource.converge({ path: 'copy', source: 'origin' });
    expect(afterState.sha256).toBe(sha256(bytes));
    expect(afterState).not.toHaveProperty('content');
    expect(sha256(await readFile(folder.path('copy')))).toBe(sha256(bytes));
  });

  test('a text source is previewed as text, unless it is private', async ({ folder, resource }) => {
    const source = await folder.write('origin', 'new');
    expect((await resource.preview({ path: 'copy', source })).afterState.content).toBe('new');
    await chmod(source, 0o600);
    const { afterState } = await resource.converge({ path: 'copy', source });
    expect(afterState).not.toHaveProperty('content');
    expect(afterState.mode).toBe('0600');
  });

  test('the right hash means done, and wrong content is never written', async ({ folder, resource }) => {
    const path = await folder.write('tool', 'v1');
    const done = { path, source: 'long-gone', sha256: sha256('v1').toUpperCase() };
    expect(await resource.test(done)).toMatchObject({ inDesiredState: true });
    await resource.refuses({ path, content: 'tampered', sha256: sha256('v2') }, /sha256: the content has another/);
    await resource.converge({ path, content: 'v2', sha256: sha256('v2') });
  });

  test('secret content is written, and neither it nor the old secret is shown', async ({ folder, resource }) => {
    const path = await folder.write('token', 'old-secret');
    const result = await resource.converge({ path, content: new Secret('new-secret') });
    expect([result.beforeState.content, result.afterState.content]).toEqual(['<secureValue>', '<secureValue>']);
    expect(await folder.read('token')).toBe('new-secret');
  });

  test('a removal says what was there, and takes a link but not its target', async ({ folder, resource }) => {
    await symlink(await folder.write('real', 'text'), folder.path('link'));
    const { beforeState, afterState } = await resource.converge({ path: 'link', _exist: false });
    expect([beforeState.content, afterState]).toEqual(['text', { path: 'link', _exist: false }]);
    expect(await readdir(folder.root)).toEqual(['real']);
    await resource.delete({ path: 'real' });
    expect(await readdir(folder.root)).toEqual([]);
  });

  test('a refusal names the cause and changes nothing', async ({ folder, resource }) => {
    await mkdir(folder.path('dir'));
    await folder.write('plain', 'x');
    await resource.refuses({ path: 'dir', content: '' }, /is a directory, where a file is wanted/);
    await resource.refuses({ path: 'new/f', content: '', group: 'no-such-team' }, /'no-such-team'.*no such group/);
    await resource.refuses({ path: 'plain/f', content: '' }, /a part of the path is a file/);
    await resource.refuses({ path: 'f', source: 'missing' }, /source '.*missing' does not exist/);
    await resource.refuses({ path: 'f', source: 'plain', content: '' }, /either 'content' or 'source'/);
  });

  test('a preview warns of an obstacle that an earlier instance may clear', async ({ resource }) => {
    const { afterState } = await resource.preview({ path: 'f', group: 'no-such-team' });
    expect(afterState).toEqual({ path: 'f', group: 'no-such-team', _exist: true });
    expect(resource.logged.join()).toMatch(/^warn: .*would be refused.*no such group/);
  });

  test('a system root never prefixes the path, but names the owners inside it', async ({ folder, resource }) => {
    await folder.write('image/etc/passwd', `builder:x:${process.getuid()}:1::/:/bin/sh\n`);
    resource.env.DSC_SYSTEM_ROOT = folder.path('image');
    await resource.converge({ path: folder.path('image/app.conf'), content: 'x', owner: 'builder' });
    expect(await folder.read('image/app.conf')).toBe('x');
  });

  test('an export lists the files within a path, and each passes a test', async ({ folder, resource }) => {
    await folder.write('site/b/logo', Buffer.from([0, 1, 2, 255]));
    await folder.write('site/a', 'text');
    const states = await resource.export({ path: 'site' });
    expect(states).toMatchObject([
      { _name: 'site/a', content: 'text', mode: expect.any(String) },
      { _name: 'site/b/logo', sha256: sha256(Buffer.from([0, 1, 2, 255])) },
    ]);
    for (const state of states) expect(await resource.test(state)).toMatchObject({ inDesiredState: true });
  });
});
