import { readSystemFile } from '../disk/system-file';
import type { Host } from '../kit/built-in';

export interface UserRecord {
  readonly name: string;
  readonly uid: number;
  readonly gid: number;
  readonly comment: string;
  readonly home: string;
  readonly shell: string;
}

export interface GroupRecord {
  readonly name: string;
  readonly gid: number;
  readonly members: readonly string[];
}

/** The local accounts of the system that is managed. Those of a directory service are not among them. */
export interface Accounts {
  readonly users: readonly UserRecord[];
  readonly groups: readonly GroupRecord[];
}

/** Splits each entry into fields. Skips lines that start with `+` or `-`, which refer to a directory service. */
const entriesIn = (text: string): string[][] =>
  text
    .split(/\r?\n/)
    .filter((line) => /^[^#+:-][^:]*:/.test(line))
    .map((line) => line.split(':'));

const hasId = ([, , id = '']: readonly string[]): boolean => /^\d+$/.test(id);

export async function readAccounts(host: Host): Promise<Accounts> {
  const [passwd, group] = await Promise.all([readSystemFile(host, '/etc/passwd'), readSystemFile(host, '/etc/group')]);
  return {
    users: entriesIn(passwd)
      .filter(hasId)
      .map(([name = '', , uid, gid, comment = '', home = '', shell = '']) => {
        return { name, uid: Number(uid), gid: Number(gid), comment, home, shell };
      }),
    groups: entriesIn(group)
      .filter(hasId)
      .map(([name = '', , gid, members = '']) => ({
        name,
        gid: Number(gid),
        members: members.split(',').filter(Boolean).sort(),
      })),
  };
}

export async function hasPasswordHash(user: string, hash: string, host: Host): Promise<boolean> {
  const hashIn = async (path: string) =>
    entriesIn(await readSystemFile(host, path)).find(([name]) => name === user)?.[1];
  const open = await hashIn('/etc/passwd');
  return (open === 'x' ? await hashIn('/etc/shadow') : open) === hash;
}

export const named = <Account extends { readonly name: string }>(accounts: readonly Account[], name: string) =>
  accounts.find((account) => account.name === name);

/** Finds a group by name, or else by numeric GID. */
export const groupCalled = ({ groups }: Accounts, nameOrId: string): GroupRecord | undefined =>
  named(groups, nameOrId) ?? groups.find(({ gid }) => String(gid) === nameOrId);

/** Returns a test for whether an id is in the login.defs range for regular, non-system accounts. */
export async function loginIdTest(kind: 'UID' | 'GID', host: Host): Promise<(id: number) => boolean> {
  const settings = await readSystemFile(host, '/etc/login.defs');
  const limit = (name: string, usual: number): number =>
    Number(new RegExp(`^\\s*${kind}_${name}\\s+(\\d+)`, 'm').exec(settings)?.[1] ?? usual);
  const [lowest, highest] = [limit('MIN', 1000), limit('MAX', 60_000)];
  return (id) => id >= lowest && id <= highest;
}
