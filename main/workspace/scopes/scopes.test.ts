import { mkdir, readFile, symlink } from 'node:fs/promises';
import { dirname } from 'node:path';
import { expect } from 'vitest';
import { valuesOf } from '#shared/document/parameter-source';
import type { ValueEdit } from '#shared/scopes/edit-layer';
import { decodeText, encodeText } from '#shared/text/encoding';
import { toValue } from '#shared/value/plain';
import type { Folder } from '#testing/folder';
import { test } from '#testing/test';
import { editLayers, editWorkspace } from './edit-scopes';
import { resolveNode } from './resolve-node';
import { ScopedFolder } from './scoped-folder';

const WORKSPACE = 'formatVersion: 1\nscopes: [Ring] # broad to narrow\nnodes:\n  # The first\n  web01: {Ring: early}\n';
const hostOf = ({ root }: Folder) => ({
  env: { HOME: root },
  cwd: root,
  signal: new AbortController().signal,
  log: () => undefined,
});

async function edit(folder: Folder, ...edits: ValueEdit[]) {
  await folder.write('dsc-console.yaml', WORKSPACE);
  await editLayers(await ScopedFolder.open(folder.root), edits, hostOf(folder));
}

test('tags that are changed at the same time are all kept, and so are the comments', async ({ folder }) => {
  const path = await folder.write('dsc-console.yaml', WORKSPACE);
  const nodes = Array.from({ length: 12 }, (_, index) => `db${index}`);
  const tag = (node: string) =>
    editWorkspace(
      path,
      [
        { kind: 'addNode', node },
        { kind: 'tag', node, scope: 'Ring', value: '01' },
      ],
      hostOf(folder),
    );
  await Promise.all(nodes.map(tag));
  const { workspace } = await ScopedFolder.open(folder.root);
  expect(nodes.map((node) => workspace?.nodes.get(node)?.get('Ring'))).toEqual(nodes.map(() => '01'));
  expect(await folder.read('dsc-console.yaml')).toContain(WORKSPACE);
});

test('a refused edit leaves the workspace file as it was', async ({ folder }) => {
  const path = await folder.write('dsc-console.yaml', WORKSPACE);
  const edits = [
    { kind: 'addNode', node: 'web02' },
    { kind: 'removeScope', scope: 'Ring' },
  ] as const;
  await expect(editWorkspace(path, edits, hostOf(folder))).rejects.toThrow("in use by 'web01'");
  expect(await folder.read('dsc-console.yaml')).toBe(WORKSPACE);
});

test.for([
  ['', 'parameters:\n  flag: true\n'],
  ['port: 1 # why\n', 'port: 1 # why\nflag: true\n'],
  ['parameters:\n  port:\n    value: 1\n', 'parameters:\n  port:\n    value: 1\n  flag:\n    value: true\n'],
])('a value is added to %j in the form of the file', async ([before = '', after = ''], { folder }) => {
  await folder.write('Ring/early/parameters.yaml', before);
  await edit(folder, { layer: 'Ring/early', path: ['flag'], value: true });
  expect(await folder.read('Ring/early/parameters.yaml')).toBe(after);
});

test('an edit keeps the encoding and the line ends, and an object goes with its last member', async ({ folder }) => {
  const path = await folder.write(
    'Default/parameters.yaml',
    encodeText({ text: 'a: 1\r\nb:\r\n  c: 1\r\n', encoding: 'utf-16le' }),
  );
  await edit(folder, { layer: 'Default', path: ['b', 'c'] }, { layer: 'Default', path: ['d'], value: 'é' });
  expect(decodeText(await readFile(path))).toEqual({ text: 'a: 1\r\nd: é\r\n', encoding: 'utf-16le' });
});

test('no layer is written when one of the edits cannot be made', async ({ folder }) => {
  await folder.write('Default/parameters.yaml', 'a: 1\n');
  const edits = ['Default', 'Ring/../..'].map((layer) => ({ layer, path: ['a'], value: 2n }));
  await expect(edit(folder, ...edits)).rejects.toThrow('names a folder');
  expect(await folder.read('Default/parameters.yaml')).toBe('a: 1\n');
});

test('an edit that would change another value through an anchor is refused', async ({ folder }) => {
  await folder.write('Default/parameters.yaml', 'a: &same {x: 1}\nb: *same\n');
  await expect(edit(folder, { layer: 'Default', path: ['a', 'x'], value: 2n })).rejects.toThrow('other values');
});

test('scope values from elsewhere serve a node that the workspace does not list', async ({ folder }) => {
  await edit(folder, { layer: 'Ring/late', path: ['port'], value: 2n });
  const choice = { node: 'db9', tags: new Map([['Ring', 'late']]) };
  const { parameters } = await resolveNode(await ScopedFolder.open(folder.root), new Map([['port', {}]]), choice);
  expect(valuesOf(parameters)).toEqual(toValue({ port: 2 }));
});

test.for(['Ring/Early', 'ring/early', 'default'])(
  'a layer in %s, which differs only in letter case, is refused on every system',
  async (spelling, { folder }) => {
    await folder.write('dsc-console.yaml', WORKSPACE);
    await folder.write(`${spelling}/parameters.yaml`, 'flag: true');
    const resolution = resolveNode(await ScopedFolder.open(folder.root), new Map(), { node: 'web01' });
    await expect(resolution).rejects.toThrow(`another letter case: ${folder.path(spelling)}.`);
  },
);

test.for(['Default/parameters.yaml', 'Node/web01', 'Ring'])(
  'a dangling link at %s is an error, and does not pass for no layer',
  async (name, { folder }) => {
    await folder.write('dsc-console.yaml', WORKSPACE);
    await mkdir(dirname(folder.path(name)), { recursive: true });
    await symlink('moved', folder.path(name));
    const resolution = resolveNode(await ScopedFolder.open(folder.root), new Map(), { node: 'web01' });
    await expect(resolution).rejects.toThrow(`${name} is a link to moved, which does not exist`);
  },
);
