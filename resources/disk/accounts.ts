import { join, resolve, sep } from 'node:path';
import { findExecutable } from '#platform/find-executable';
import { runProcess } from '#platform/run-process';
import { filesOf, type Host } from '../kit/built-in';
import { systemRootOf } from '../kit/system-root';

export type AccountKind = 'user' | 'group';

interface Account {
  readonly name: string;
  readonly id: number;
}

interface Table {
  readonly stamp: string;
  readonly accounts: Promise<readonly Account[]>;
  /** Cached lookups of ids in a directory service. Each starts a process, and a tree of files needs many. */
  readonly remote: Map<number, Promise<Account | undefined>>;
}

export const HIGHEST_ID = 2 ** 32 - 2;
const DATABASES = { user: 'passwd', group: 'group' } as const;

/** Each database is read again only when it has changed. */
const tables = new Map<string, Table>();

const accountsIn = (text: string): Account[] =>
  Array.from(text.matchAll(/^([^#:\n]+):[^:\n]*:(\d+):/gm), ([, name = '', id]) => ({ name, id: Number(id) }));

/** The system root, if the path is inside it: such a file's owner is looked up in the image's accounts. */
function imageOf(path: string, host: Host): string | undefined {
  const root = systemRootOf(host);
  return root !== undefined && (path + sep).startsWith(resolve(root) + sep) ? root : undefined;
}

async function readTable(kind: AccountKind, root: string | undefined, host: Host): Promise<Table> {
  const path = join(root ?? '/', 'etc', DATABASES[kind]);
  const files = filesOf(host);
  const node = await files.stat(path).catch(() => undefined);
  const stamp = `${node?.size} ${node?.onDisk?.modifiedAt ?? node?.sha256}`;
  const known = tables.get(path);
  if (known?.stamp === stamp) return known;
  const read = async (): Promise<Account[]> => (node ? accountsIn(Buffer.from(await files.read(node)).toString()) : []);
  const table = { stamp, accounts: read().catch(() => []), remote: new Map() };
  tables.set(path, table);
  return table;
}

async function askDirectoryService(kind: AccountKind, key: string | number, host: Host): Promise<Account | undefined> {
  const isMac = process.platform === 'darwin';
  const executable = await findExecutable(isMac ? 'dscacheutil' : 'getent', host);
  if (executable === undefined) return undefined;
  const idField = kind === 'user' ? 'uid' : 'gid';
  const query = isMac ? ['-q', kind, '-a', typeof key === 'string' ? 'name' : idField] : [DATABASES[kind]];
  const { stdout } = await runProcess({ ...host, executable, args: [...query, String(key)] });
  if (!isMac) return accountsIn(stdout)[0];
  const [, name, id] = new RegExp(`^name: (.+)$[^]*?^${idField}: (\\d+)$`, 'm').exec(stdout) ?? [];
  return name === undefined ? undefined : { name, id: Number(id) };
}

/** Resolves the account that is to own `path` to its id. A numeric name is taken as the id. */
export async function findAccountId(
  kind: AccountKind,
  name: string,
  path: string,
  host: Host,
): Promise<number | undefined> {
  if (/^\d+$/.test(name)) return Number(name) <= HIGHEST_ID ? Number(name) : undefined;
  const image = imageOf(path, host);
  const local = (await (await readTable(kind, image, host)).accounts).find((account) => account.name === name);
  return (local ?? (image === undefined ? await askDirectoryService(kind, name, host) : undefined))?.id;
}

/** The name of the account that owns `path`, or its id as text if it has none. */
export async function findAccountName(kind: AccountKind, id: number, path: string, host: Host): Promise<string> {
  const image = imageOf(path, host);
  const { accounts, remote } = await readTable(kind, image, host);
  const local = (await accounts).find((account) => account.id === id);
  if (local || image !== undefined) return local?.name ?? String(id);
  // Use a fresh signal: the lookup is cached for other runs, so cancelling this run must not abort it.
  if (!remote.has(id)) remote.set(id, askDirectoryService(kind, id, { ...host, signal: new AbortController().signal }));
  return (await remote.get(id))?.name ?? String(id);
}
