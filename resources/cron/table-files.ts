// Where the tables of cron are, and how each is read.
import { readdir } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { Failure } from '#shared/problem/failure';
import { unlessMissing } from '#shared/problem/file-error';
import { attempt } from '#shared/problem/refusal';
import { cached } from '#shared/value/once';
import { findAccountId } from '../disk/accounts';
import { systemFile } from '../disk/system-file';
import { hasByteOrderMark, readSystemTable, whyUnreadable, type SystemTable } from '../disk/system-table';
import { filesOf, type Host } from '../kit/built-in';
import { systemRootOf } from '../kit/system-root';
import type { Dialect } from './command';
import type { CronState } from './cron';
import { findFileFaults, findTextFaults, type Fault, type TableFile, type TableRules } from './table-faults';

export const CRON_FOLDER = '/etc/cron.d';
export const DEFAULT_FILE = 'dsc-console';
/** The file names that cron reads. It ignores any other, such as one with a dot. */
export const FILE_NAME = /^\w[\w-]*$/;

export type TableKey = Pick<CronState, 'file' | 'crontab'>;

export interface OpenTable extends SystemTable {
  readonly rules: TableRules;
  /** Absent if the table does not exist yet. */
  readonly file?: TableFile;
  /** The user whose own table it is, if there is no such user. */
  readonly missingUser?: string;
}

const exists = async (path: string, host: Host): Promise<boolean> =>
  (await filesOf(host).stat(await systemFile(host, path))) !== undefined;

const isRedHat = (host: Host): Promise<boolean> => exists('/etc/redhat-release', host);

/** The daemon of cronie and of BusyBox is `crond`, and Debian's is `cron`. */
const findDialect = async (host: Host): Promise<Dialect> =>
  (await isRedHat(host)) || (await exists('/usr/sbin/crond', host)) ? 'other' : 'debian';

/** The folder of user crontabs. Red Hat's is one level above Debian's. */
const locateSpool = async (host: Host): Promise<string> =>
  (await isRedHat(host)) ? '/var/spool/cron' : '/var/spool/cron/crontabs';

export const locateTable = async ({ file = DEFAULT_FILE, crontab }: TableKey, host: Host): Promise<string> =>
  crontab === undefined ? `${CRON_FOLDER}/${file}` : `${await locateSpool(host)}/${crontab}`;

/** cron looks a user up by name only, so a number is no user. */
export async function findUid(name: string, host: Host): Promise<number | undefined> {
  if (name === 'root') return 0;
  return /^(?:\d+$|-)/.test(name) ? undefined : findAccountId('user', name, await systemFile(host, '/etc'), host);
}

export async function openTable(key: TableKey, host: Host): Promise<OpenTable> {
  const [files, pathOnSystem] = [filesOf(host), await locateTable(key, host)];
  const table = await readSystemTable(host, pathOnSystem);
  const users = new Map<string, Promise<boolean>>();
  const rules: TableRules = {
    dialect: await findDialect(host),
    hasUsers: key.crontab === undefined,
    isUser: (name) => cached(users, name, async () => (await findUid(name, host)) !== undefined),
  };

  const uid = await findUid(key.crontab ?? 'root', host);
  // Whoever builds an image without being root owns its files, and stands for root in it.
  const builder = systemRootOf(host) === undefined ? 0 : (process.geteuid?.() ?? 0);
  const owners = [uid ?? 0, 0, builder];
  const node = await files.stat(table.path);
  const own = await files.lstat(
    join(await systemFile(host, posix.dirname(pathOnSystem)), posix.basename(pathOnSystem)),
  );
  const file = node && { node, link: own?.kind === 'link' ? own : undefined, owners };
  return { ...table, rules, file, missingUser: uid === undefined ? key.crontab : undefined };
}

/** All the reasons for which cron ignores the table. */
export async function findFaults(table: OpenTable): Promise<Fault[]> {
  const { text, rules, file, missingUser } = table;
  return [
    ...(missingUser === undefined ? [] : [{ cause: `there is no user '${missingUser}'` }]),
    ...(whyUnreadable(table) === undefined ? [] : [{ cause: 'it is in UTF-16' }]),
    ...(hasByteOrderMark(table) ? [{ cause: 'it starts with a byte-order mark', remedy: 'text' } as const] : []),
    ...(await findTextFaults(text, rules)),
    ...(file ? findFileFaults(file, rules) : []),
  ];
}

async function listFiles(folder: string, host: Host): Promise<string[]> {
  const path = await systemFile(host, folder);
  const entries = await attempt(`list '${path}'`, () => unlessMissing(readdir(path, { withFileTypes: true })));
  return (entries ?? []).flatMap((entry) => (entry.isDirectory() ? [] : entry.name)).sort();
}

export async function listTables(host: Host): Promise<TableKey[]> {
  const files = (await listFiles(CRON_FOLDER, host)).filter((name) => FILE_NAME.test(name));
  const users = await listFiles(await locateSpool(host), host).catch((error: unknown) => {
    if (!(error instanceof Failure)) throw error;
    host.log('warn', `The users' own tables are left out. ${error.message}`);
    return [];
  });
  return [...files.map((file) => ({ file })), ...users.flatMap((crontab) => (/^\w/.test(crontab) ? { crontab } : []))];
}
