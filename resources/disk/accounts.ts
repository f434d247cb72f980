import { readFileSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { now } from '#platform/clock';
import { findExecutable } from '#platform/find-executable';
import { runProcess } from '#platform/run-process';
import type { Host } from '../kit/built-in';
import { systemRootOf } from '../kit/system-root';
import { onTheSpot } from './on-the-spot';
import { statOf } from './paths';

export type AccountKind = 'user' | 'group';

interface Account {
  readonly name: string;
  readonly id: number;
}

interface Table {
  readonly stamp: string;
  checkedAt: number;
  readonly accounts: Promise<readonly Account[]>;
  /** Names of ids that only a directory service knows. Asking takes a process, and a tree of files asks often. */
  readonly remote: Map<number, Promise<Account | undefined>>;
}

export const HIGHEST_ID = 2 ** 32 - 2;
const DATABASES = { user: 'passwd', group: 'group' } as const;

/** A name that is only reported may be this stale, which spares two system calls a file. A comparison never is. */
const NAMES_TRUSTED_MS = 100;

/** Each database is read again only when it has changed. */
const tables = new Map<string, Table>();

const accountsIn = (text: string): Account[] =>
  Array.from(text.matchAll(/^([^#:\n]+):[^:\n]*:(\d+):/gm), ([, name = '', id]) => ({ name, id: Number(id) }));

/** A file inside an image belongs to the image's accounts. */
function imageOf(path: string, host: Host): string | undefined {
  const root = systemRootOf(host);
  return root !== undefined && (path + sep).startsWith(resolve(root) + sep) ? root : undefined;
}

async function tableOf(kind: AccountKind, root: string | undefined, trustedMs = 0): Promise<Table> {
  const path = join(root ?? '/', 'etc', DATABASES[kind]);
  const known = tables.get(path);
  const checkedAt = now();
  if (known && checkedAt - known.checkedAt < trustedMs) return known;
  const stats = await statOf(path).catch(() => undefined);
  const stamp = `${stats?.ino} ${stats?.size} ${stats?.ctimeMs}`;
  let table = tables.get(path);
  if (table?.stamp !== stamp) {
    const accounts = onTheSpot(path, () => accountsIn(readFileSync(path, 'utf8'))).catch(() => []);
    table = { stamp, checkedAt, accounts, remote: new Map() };
    tables.set(path, table);
  }
  table.checkedAt = checkedAt;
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

/** The id of the account that is to own `path`. Digits are an id already. */
export async function accountId(
  kind: AccountKind,
  name: string,
  path: string,
  host: Host,
): Promise<number | undefined> {
  if (/^\d+$/.test(name)) return Number(name) <= HIGHEST_ID ? Number(name) : undefined;
  const image = imageOf(path, host);
  const local = (await (await tableOf(kind, image)).accounts).find((account) => account.name === name);
  return (local ?? (image === undefined ? await askDirectoryService(kind, name, host) : undefined))?.id;
}

/** The name of the account that owns `path`, or its id as text if it has none. */
export async function accountName(kind: AccountKind, id: number, path: string, host: Host): Promise<string> {
  const image = imageOf(path, host);
  const { accounts, remote } = await tableOf(kind, image, NAMES_TRUSTED_MS);
  const local = (await accounts).find((account) => account.id === id);
  if (local || image !== undefined) return local?.name ?? String(id);
  // The answer is shared with other runs, so cancelling this one must not spoil it.
  if (!remote.has(id)) remote.set(id, askDirectoryService(kind, id, { ...host, signal: new AbortController().signal }));
  return (await remote.get(id))?.name ?? String(id);
}
