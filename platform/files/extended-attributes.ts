// Linux keeps a file's access list, capabilities and SELinux label as extended attributes. Node has no calls for them,
// so they are reached through koffi or, where that is not installed, copied by GNU cp.
import { execFile } from 'node:child_process';
import { rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { errorCode, messageOf } from '#shared/problem/failure';
import { refusal } from '#shared/problem/refusal';
import type { ExtendedAttributes } from '#shared/run/change';
import { once } from '#shared/value/once';
import { makeTemporaryFolder } from '../make-folder';
import { bindLibc } from '../native';

export const ACCESS_LIST = 'system.posix_acl_access';
export const CAPABILITIES = 'security.capability';
/** Hashes and signatures of the content, which the kernel maintains. Those of old content would lock new content out. */
const CONTENT_HASHES = ['security.ima', 'security.evm'];
/** The kernel's limit for a value, and for a list of names. */
const MAX_BYTES = 65_536;

const isLinux = process.platform === 'linux';

const loadCalls = once(async () =>
  isLinux
    ? bindLibc({
        list: 'long llistxattr(const void *path, void *names, size_t size)',
        get: 'long lgetxattr(const void *path, const void *name, void *value, size_t size)',
        set: 'int lsetxattr(const void *path, const void *name, const void *value, size_t size, int flags)',
        remove: 'int lremovexattr(const void *path, const void *name)',
      })
    : undefined,
);

const pathBytes = (path: string): Buffer => Buffer.from(`${path}\0`);
/** A name can be any bytes, and Latin-1 keeps them. */
const nameBytes = (name: string): Buffer => Buffer.from(`${name}\0`, 'latin1');

/** Gives nothing if the native calls are not available. */
export async function readExtendedAttributes(path: string): Promise<ExtendedAttributes | undefined> {
  const calls = await loadCalls();
  if (!calls) return undefined;
  const buffer = Buffer.allocUnsafe(MAX_BYTES);
  const length = await calls.list(pathBytes(path), buffer, MAX_BYTES).catch((error: unknown) => {
    if (errorCode(error) === 'ENOTSUP') return 0;
    throw error;
  });
  const attributes: Record<string, string> = {};
  for (const name of buffer.toString('latin1', 0, length).split('\0')) {
    if (name === '' || CONTENT_HASHES.includes(name)) continue;
    attributes[name] = buffer.toString(
      'base64',
      0,
      await calls.get(pathBytes(path), nameBytes(name), buffer, MAX_BYTES),
    );
  }
  return attributes;
}

export const canWriteExtendedAttributes = async (): Promise<boolean> => (await loadCalls()) !== undefined;

/**
 * Gives the path exactly these attributes. That removes an access list which it inherited from its folder. Without the
 * native calls, it can do only the latter.
 */
export async function writeExtendedAttributes(path: string, wanted: ExtendedAttributes): Promise<void> {
  const [calls, found = {}] = [await loadCalls(), await readExtendedAttributes(path)];
  if (!calls) return clearWithCp(path);
  for (const name of Object.keys(found)) {
    // A security module labels every file, and does not let the label go.
    if (!(name in wanted) && !name.startsWith('security.')) await calls.remove(pathBytes(path), nameBytes(name));
  }
  // The access list is set last, as it can take away the right to set the others.
  for (const name of Object.keys(wanted).sort((a, b) => Number(a === ACCESS_LIST) - Number(b === ACCESS_LIST))) {
    const value = Buffer.from(wanted[name] ?? '', 'base64');
    if (wanted[name] !== found[name]) await calls.set(pathBytes(path), nameBytes(name), value, value.length, 0);
  }
}

const runCp = (args: readonly string[]): Promise<unknown> =>
  promisify(execFile)('/bin/cp', args, { env: { LC_ALL: 'C' } });

const hasGnuCp = once(
  async () => isLinux && (await runCp(['--attributes-only', '--version']).then(Boolean, () => false)),
);

/** Removes a file's access list, and leaves it with the mode 0600. */
async function clearWithCp(path: string): Promise<void> {
  const stats = await stat(path);
  if (!stats.isFile() || !(await hasGnuCp())) return;
  await withEmptyFile((empty) => runCp(['--attributes-only', '--preserve=mode', '--', empty, path]));
}

/** Lends a private, empty file that has no access list. */
async function withEmptyFile(work: (path: string) => Promise<unknown>): Promise<void> {
  const folder = await makeTemporaryFolder('dsc-attributes-');
  try {
    await writeFile(join(folder, 'empty'), '', { mode: 0o600 });
    await work(join(folder, 'empty'));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

export const canCopyExtendedAttributes = async (): Promise<boolean> =>
  (await loadCalls()) !== undefined || (await hasGnuCp());

/** Gives `to` exactly the attributes of `from`, and perhaps its mode. Returns false if it could not. */
export async function copyExtendedAttributes(from: string, to: string): Promise<boolean> {
  try {
    const attributes = await readExtendedAttributes(from);
    // `all` copies a label only where there is one. Naming `xattr` too makes a failure to copy it an error.
    const kept = ['--preserve=all', '--preserve=xattr', '--no-preserve=timestamps,ownership,links'];
    await (attributes
      ? writeExtendedAttributes(to, attributes)
      : runCp(['--attributes-only', ...kept, '--', from, to]));
    return true;
  } catch {
    return false;
  }
}

async function keepingCapabilitiesWithCp(path: string, work: () => Promise<void>): Promise<void> {
  const copy = (from: string, to: string): Promise<unknown> =>
    runCp(['--attributes-only', '--preserve=xattr', '--', from, to]).catch((error: unknown) => {
      // The other attributes stay on the file, so it does not matter whether they could be copied.
      if (messageOf(error).includes(CAPABILITIES)) throw refusal(`Cannot keep the capabilities of '${path}'.`);
    });
  await withEmptyFile(async (holder) => {
    await copy(path, holder);
    await work().finally(() => copy(holder, path));
  });
}

/** The kernel drops a file's capabilities when it is written to or gets another owner. This puts them back. */
export async function keepingCapabilities(path: string, work: () => Promise<void>): Promise<void> {
  const calls = await loadCalls();
  if (!calls) return (await hasGnuCp()) ? keepingCapabilitiesWithCp(path, work) : work();
  const [file, name, value] = [pathBytes(path), nameBytes(CAPABILITIES), Buffer.allocUnsafe(MAX_BYTES)];
  const length = await calls.get(file, name, value, MAX_BYTES).catch(() => undefined);
  await work().finally(() => length !== undefined && calls.set(file, name, value, length, 0));
}
