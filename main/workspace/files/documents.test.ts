import { chmod, link, lstat, readFile, rm, stat, symlink } from 'node:fs/promises';
import { describe, expect } from 'vitest';
import { encodeText, ENCODINGS } from '#shared/text/encoding';
import { test } from '#testing/test';
import { listDocuments } from './document-folder';
import { Documents } from './documents';
import { listExamples } from './examples';

const documentsIn = (folder) => new Documents(folder.path('examples'), () => undefined);
const neverAsked = () => Promise.reject(new Error('The user was asked for a path.'));

async function opened(folder, name) {
  const documents = documentsIn(folder);
  const { document } = await documents.open(folder.path(name));
  const save = (change, choose = neverAsked) => documents.save({ ...document, ...change }, choose);
  return { documents, document, save };
}

describe('saving', () => {
  test.for(ENCODINGS)('a %s file keeps its encoding and line ends', async (encoding, { folder }) => {
    const path = await folder.write('a.yaml', encodeText({ text: '# café\r\n', encoding }));
    const { document, save } = await opened(folder, 'a.yaml');
    await save({ text: `${document.text}a: 1\r\n` });
    expect(new Uint8Array(await readFile(path))).toEqual(encodeText({ text: '# café\r\na: 1\r\n', encoding }));
  });

  test('a file keeps its mode, and a symbolic link stays a link', async ({ folder }) => {
    const target = await folder.write('target.yaml', 'old');
    await chmod(target, 0o640);
    await symlink(target, folder.path('link.yaml'));
    await (await opened(folder, 'link.yaml')).save({ text: 'new' });
    expect(await folder.read('target.yaml')).toBe('new');
    expect((await stat(target)).mode & 0o777).toBe(0o640);
    expect((await lstat(folder.path('link.yaml'))).isSymbolicLink()).toBe(true);
  });

  test('hard links go on sharing their content', async ({ folder }) => {
    await link(await folder.write('a.yaml', 'old'), folder.path('b.yaml'));
    await (await opened(folder, 'a.yaml')).save({ text: 'new' });
    expect(await folder.read('b.yaml')).toBe('new');
  });

  test("another program's change is overwritten only when the user says so", async ({ folder }) => {
    await folder.write('a.yaml', 'old');
    const { save } = await opened(folder, 'a.yaml');
    await folder.write('a.yaml', 'theirs');
    expect(await save({ text: 'mine' })).toEqual({ status: 'changedOnDisk' });
    expect(await folder.read('a.yaml')).toBe('theirs');
    await save({ text: 'mine', overwrite: true });
    expect(await folder.read('a.yaml')).toBe('mine');
  });

  test('a file that was deleted meanwhile is written again', async ({ folder }) => {
    const path = await folder.write('a.yaml', 'old');
    const { save } = await opened(folder, 'a.yaml');
    await rm(path);
    await save({ text: 'mine' });
    expect(await folder.read('a.yaml')).toBe('mine');
  });

  test('text that the encoding cannot hold leaves the file as it was', async ({ folder }) => {
    await folder.write('a.yaml', 'old');
    const { save } = await opened(folder, 'a.yaml');
    await expect(save({ text: '日本', encoding: 'windows-1252' })).rejects.toThrow("cannot hold the character '日'");
    expect(await folder.read('a.yaml')).toBe('old');
  });

  test('an example is saved as a copy, never over the original', async ({ folder }) => {
    await folder.write('examples/a.dsc.yaml', 'original');
    const { save } = await opened(folder, 'examples/a.dsc.yaml');
    const saving = await save({ text: 'mine', overwrite: true }, () => Promise.resolve(folder.path('copy.yaml')));
    expect(saving).toMatchObject({ document: { path: folder.path('copy.yaml'), isExample: false } });
    expect(await folder.read('examples/a.dsc.yaml')).toBe('original');
  });
});

describe('opening', () => {
  test('a missing or binary file is refused with the cause', async ({ folder }) => {
    const binary = await folder.write('a.yaml', Uint8Array.of(0x7f, 0x45, 0x4c, 0x46, 0, 0));
    const causeOf = async (path) => (await documentsIn(folder).open(path)).problems[0].message;
    expect(await causeOf(binary)).toBe(`Cannot open ${binary}: it is not a text file.`);
    expect(await causeOf(folder.path('gone.yaml'))).toContain('does not exist');
  });

  test('opening a file gives access to that file only', async ({ folder }) => {
    const [path, neighbour] = [await folder.write('a.yaml', ''), await folder.write('b.yaml', '')];
    const { documents } = await opened(folder, 'a.yaml');
    expect(await documents.opened.includes(path)).toBe(true);
    await expect(documents.opened.require(neighbour)).rejects.toThrow('has not been opened');
  });

  test('opening a folder gives access to its content, but not to the targets of its links', async ({ folder }) => {
    const inside = await folder.write('site/deep/a.yaml', '');
    const outside = await folder.write('site-private/b.yaml', '');
    await symlink(folder.path('site-private'), folder.path('site/link'));
    const { documents } = await opened(folder, 'site');
    expect(await documents.opened.includes(inside)).toBe(true);
    for (const path of [
      outside,
      `${folder.root}/site/../site-private/b.yaml`,
      `${folder.root}/site/link/../new.yaml`,
      folder.path('site/link/b.yaml'),
      folder.path('site/link/new.yaml'),
    ]) {
      expect(await documents.opened.includes(path), path).toBe(false);
    }
  });

  test('a folder lists its configurations and nothing else', async ({ folder }) => {
    await folder.write('web10.dsc.yaml', '');
    await folder.write('web9.dsc.config.json', '');
    await folder.write('roles/plain.yaml', '$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json');
    await folder.write('compose.yaml', 'services: {}');
    await folder.write('tool.dsc.resource.json', '{}');
    await folder.write('node_modules/x/a.dsc.yaml', '');
    await symlink(folder.path('gone'), folder.path('dangling.dsc.yaml'));
    const { documents } = await listDocuments(folder.root);
    expect(documents.map(({ relativePath }) => relativePath)).toEqual([
      'roles/plain.yaml',
      'web9.dsc.config.json',
      'web10.dsc.yaml',
    ]);
  });

  test('an example is described by its first comment', async ({ folder }) => {
    await folder.write('a.dsc.yaml', '# yaml-language-server: $schema=x\r\n# A small site.\r\n# More.\r\n');
    await folder.write('parts/b.dsc.yaml', '# A part.');
    expect(await listExamples(folder.root)).toMatchObject([{ name: 'a.dsc.yaml', description: 'A small site.' }]);
  });
});
