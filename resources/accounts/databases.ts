import { Failure } from '#shared/problem/failure';
import { isDenial, refusal } from '#shared/problem/refusal';
import { readableText } from '#shared/text/stray-bytes';
import { readSystemFile } from '../disk/system-file';
import type { Host } from '../kit/built-in';
import { systemPath } from '../kit/system-root';

/** Where an entry is. */
interface Entry {
  readonly name: string;
  readonly path: string;
  readonly line: number;
  /** The system skips white space before a name, but the account tools take it for a part of the name. */
  readonly isIndented: boolean;
}

export interface UserRecord extends Entry {
  readonly uid: number;
  readonly gid: number;
  readonly comment: string;
  readonly home: string;
  readonly shell: string;
}

export interface MemberList extends Entry {
  readonly members: readonly string[];
  /** The members that have white space before them, and so cannot be removed by the account tools. */
  readonly indentedMembers: readonly string[];
}

export interface GroupRecord extends MemberList {
  readonly gid: number;
}

/**
 * The local accounts of the system that is managed, in the order of their files. Those of a directory service are not
 * among them. Of several entries with one name, the system goes by the first.
 */
export interface Accounts {
  readonly users: readonly UserRecord[];
  readonly groups: readonly GroupRecord[];
  /** /etc/gshadow has its own copy of each group's members. Empty if it cannot be read. */
  readonly shadowGroups: readonly MemberList[];
}

type Row = Entry & { readonly fields: readonly string[] };

/** Splits lines as the C library does. Skips those that start with `+` or `-`, which refer to a directory service. */
async function readRows(file: string, host: Host): Promise<Row[]> {
  const path = systemPath(host, file);
  const lines = readableText(await readSystemFile(host, file)).split('\n');
  return lines.flatMap((text, index) => {
    const [name = '', ...fields] = text.trimStart().split(':');
    const isEntry = /^[^#+-]/.test(name) && fields.length > 0;
    return isEntry ? { name, fields, path, line: index + 1, isIndented: /^\s/.test(text) } : [];
  });
}

const isId = (field = ''): boolean => /^\s*\d+$/.test(field);

function memberListOf({ fields, ...entry }: Row): MemberList {
  const written = (fields[2] ?? '').split(',').filter((member) => member.trim() !== '');
  const trimmed = (members: string[]): string[] => [...new Set(members.map((member) => member.trimStart()))].sort();
  return {
    ...entry,
    members: trimmed(written),
    indentedMembers: trimmed(written.filter((member) => /^\s/.test(member))),
  };
}

/** With `MAX_MEMBERS_PER_GROUP`, the account tools themselves spread a large group over several lines. */
function joinSplitGroups(groups: readonly GroupRecord[]): GroupRecord[] {
  const joined = new Map<string, GroupRecord>();
  for (const group of groups) {
    const first = joined.get(`${group.name}:${group.gid}`) ?? group;
    joined.set(`${group.name}:${group.gid}`, {
      ...first,
      members: [...new Set([...first.members, ...group.members])].sort(),
    });
  }
  return [...joined.values()];
}

export async function readAccounts(host: Host): Promise<Accounts> {
  const [passwd, group, gshadow, settings] = await Promise.all([
    readRows('/etc/passwd', host),
    readRows('/etc/group', host),
    readRows('/etc/gshadow', host).catch((error: unknown) => {
      if (error instanceof Failure && isDenial(error)) return [];
      throw error;
    }),
    readSettings(host),
  ]);
  const groups = group
    .filter(({ fields }) => isId(fields[1]))
    .map((row) => ({ ...memberListOf(row), gid: Number(row.fields[1]) }));
  return {
    users: passwd
      .filter(({ fields }) => isId(fields[1]) && isId(fields[2]))
      .map(({ fields: [, uid, gid, comment = '', home = '', ...shell], ...entry }) => {
        return { ...entry, uid: Number(uid), gid: Number(gid), comment, home, shell: shell.join(':') };
      }),
    groups: Number(settings.get('MAX_MEMBERS_PER_GROUP')) > 0 ? joinSplitGroups(groups) : groups,
    shadowGroups: gshadow.map(memberListOf),
  };
}

export async function hasPasswordHash(user: string, hash: string, host: Host): Promise<boolean> {
  const hashIn = async (path: string) => named(await readRows(path, host), user)?.fields[0];
  const open = await hashIn('/etc/passwd');
  return (open === 'x' ? await hashIn('/etc/shadow') : open) === hash;
}

/** The user's ranges in /etc/subuid or /etc/subgid, each as `first:count`. */
export const readSubordinateIds = async (file: string, user: string, host: Host): Promise<string[]> =>
  (await readRows(file, host)).filter(({ name }) => name === user).map(({ fields }) => fields.join(':'));

export const named = <Account extends { readonly name: string }>(accounts: readonly Account[], name: string) =>
  accounts.find((account) => account.name === name);

/** Leaves out each entry that an earlier one of its name shadows. */
export function withoutShadowed<Account extends Entry>(accounts: readonly Account[]): Account[] {
  const seen = new Set<string>();
  return accounts.filter(({ name }) => !seen.has(name) && seen.add(name));
}

/** Finds a group by name, or else by numeric GID. */
export const groupCalled = ({ groups }: Accounts, nameOrId: string): GroupRecord | undefined =>
  named(groups, nameOrId) ?? groups.find(({ gid }) => String(gid) === nameOrId);

export const placeOf = ({ line, path }: Entry): string => `line ${line} of '${path}'`;

/** Refuses an entry that the account tools cannot change, before they have changed anything else. */
export function checkEditable(entries: readonly Entry[], name: string): void {
  const [first, second] = entries.filter((entry) => entry.name === name);
  if (first && second) {
    throw refusal(`'${name}' is on line ${first.line} and again on ${placeOf(second)}.`, 'Remove one of the two.');
  }
  if (first?.isIndented) throw refusal(`'${name}' has white space before it, on ${placeOf(first)}.`, 'Remove that.');
}

/** The settings of the account tools: those of /etc/login.defs, or the defaults in /etc/default/useradd. */
export async function readSettings(host: Host, file = '/etc/login.defs'): Promise<Map<string, string>> {
  const rows = (await readSystemFile(host, file)).matchAll(/^[ \t]*(\w+)[ \t=]+"?([^\s"]+)/gm);
  return new Map(Array.from(rows, ([, name = '', value = '']) => [name, value]));
}

/** Returns a test for whether an id is in the login.defs range for regular, non-system accounts. */
export async function loginIdTest(kind: 'UID' | 'GID', host: Host): Promise<(id: number) => boolean> {
  const settings = await readSettings(host);
  const [lowest, highest] = [
    Number(settings.get(`${kind}_MIN`) ?? 1000),
    Number(settings.get(`${kind}_MAX`) ?? 60_000),
  ];
  return (id) => id >= lowest && id <= highest;
}
