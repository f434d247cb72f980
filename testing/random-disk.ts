import { chmod, mkdir, rm, symlink, writeFile } from 'node:fs/promises';
import fc from 'fast-check';

// Few names, so that instances meet each other and what is there already.
const NAMES = ['a', 'b.ini', 'c.json'];
export const randomPath = fc
  .array(fc.constantFrom(...NAMES), { minLength: 1, maxLength: 2 })
  .map((parts) => `t/${parts.join('/')}`);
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

export const randomNode = fc.oneof(
  fc.record({ kind: fc.constant('file' as const), path: randomPath, bytes, mode: fileMode }),
  fc.record({ kind: fc.constant('folder' as const), path: randomPath, mode: folderMode }),
  fc.record({ kind: fc.constant('link' as const), path: randomPath, target }),
);

const _exist = fc.constant(false);
export const typed = (type: string, shape: Record<string, fc.Arbitrary<unknown>>) =>
  fc.record({ path: randomPath, ...shape }).map((properties) => ({ type, properties: { ...properties } }));

export const randomChange = fc.oneof(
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

/** Makes the folder `t` anew, with these nodes in it. */
export async function createTree(root: string, nodes) {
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
