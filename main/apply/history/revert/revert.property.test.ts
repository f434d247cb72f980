import { chmod, mkdir, rm, symlink, writeFile } from 'node:fs/promises';
import fc from 'fast-check';
import { expect } from 'vitest';
import { cli } from '#testing/cli';
import { apply, instance, revert, treeOf } from '#testing/history';
import { group } from '#testing/run';
import { test } from '#testing/test';

// Few names, so that instances meet each other and what is there already.
const NAMES = ['a', 'b.ini', 'c.json'];
const path = fc.array(fc.constantFrom(...NAMES), { minLength: 1, maxLength: 2 }).map((parts) => `t/${parts.join('/')}`);
const fileMode = fc.constantFrom('0600', '0644', '0755', '0440');
const folderMode = fc.constantFrom('0700', '0755', '2775');
const target = fc.constantFrom(...NAMES, 'a/a', 'missing');

const bytes = fc.oneof(
  fc
    .constantFrom('', '[s]\r\nk = 1\r\n', '{ "k": 1 } // note', 'x=1', ' [not an expression]', '\ufeffx=1\n', '\n\n \t')
    .map((text) => Buffer.from(text)),
  fc.constant(Buffer.from('\ufeffx=1\r\n', 'utf16le')),
  fc.constant(Buffer.from('caf\xe9\n', 'latin1')),
  fc.string({ unit: 'binary' }).map((text) => Buffer.from(text)),
  fc.uint8Array().map((array) => Buffer.from(array)),
);

const node = fc.oneof(
  fc.record({ kind: fc.constant('file' as const), path, bytes, mode: fileMode }),
  fc.record({ kind: fc.constant('folder' as const), path, mode: folderMode }),
  fc.record({ kind: fc.constant('link' as const), path, target }),
);

const _exist = fc.constant(false);
const typed = (type: string, shape: Record<string, fc.Arbitrary<unknown>>) =>
  fc.record({ path, ...shape }).map((properties) => ({ type, properties: { ...properties } }));

const change = fc.oneof(
  typed('File', { content: fc.constantFrom('new\n', ''), mode: fc.option(fileMode, { nil: undefined }) }),
  typed('File', { mode: fileMode }),
  typed('File', { _exist }),
  typed('Directory', { mode: folderMode }),
  typed('Directory', { _exist, recurse: fc.constant(true) }),
  typed('Link', { target }),
  typed('Link', { _exist }),
  typed('Line', { line: fc.constantFrom('x=1', 'y=2'), _exist: fc.boolean() }),
  typed('Setting', { format: fc.constantFrom('ini', 'json'), key: fc.constant('k'), value: fc.constant('2') }),
);

async function plant(root: string, nodes: (typeof node extends fc.Arbitrary<infer Node> ? Node : never)[]) {
  await rm(`${root}/t`, { recursive: true, force: true });
  await mkdir(`${root}/t`);
  for (const each of nodes) {
    const at = `${root}/${each.path}`;
    try {
      await mkdir(at.replace(/\/[^/]+$/, ''), { recursive: true });
      if (each.kind === 'link') await symlink(each.target, at);
      else await (each.kind === 'file' ? writeFile(at, each.bytes, { flag: 'wx' }) : mkdir(at));
      if (each.kind !== 'link') await chmod(at, each.mode);
    } catch {
      // An earlier node is in the way, and stays.
    }
  }
}

test('an apply and then its revert give back the tree: bytes, modes, owners and links', async ({ folder }) => {
  const changed = new Set<string>();
  const property = fc.asyncProperty(
    fc.array(node, { maxLength: 8, size: 'max' }),
    fc.array(change, { minLength: 1, maxLength: 8, size: 'max' }),
    async (nodes, changes) => {
      await plant(folder.root, nodes);
      const original = await treeOf(folder.path('t'));
      // Groups let instances disagree about a path. Many fail, and a revert must cope with that too.
      const resources = changes.map(({ type, properties }, at) => group(`g${at}`, [instance(type, 'it', properties)]));
      await apply(folder, resources, '--keep-going');
      const { instances } = JSON.parse((await cli(folder, ['history', 'show', 'latest'])).stdout) as {
        instances: { type: string; state: string }[];
      };
      for (const { type, state } of instances) if (state === 'changed') changed.add(type);

      await revert(folder);
      expect(await treeOf(folder.path('t'))).toEqual(original);
    },
  );
  await fc.assert(property, { seed: 6, numRuns: 60 });
  expect([...changed].filter((type) => type.startsWith('DscConsole/'))).toHaveLength(5);
});
