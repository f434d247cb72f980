// What goes with a user: userdel also removes memberships, perhaps a group, and on request the home folder and the mail.
import { lstat, readdir, readFile, readlink } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { refusal } from '#shared/problem/refusal';
import type { ItemEffect } from '#shared/run/change';
import { systemFile } from '../disk/system-file';
import { filesOf, type Host } from '../kit/built-in';
import {
  checkEditable,
  named,
  readAccounts,
  readSettings,
  readSubordinateIds,
  type Accounts,
  type GroupRecord,
  type UserRecord,
} from './databases';
import { NOUNS, orphaned, removed } from './items';
import { changeMembership, groupsOf } from './memberships';
import { runAccountTool } from './shadow-tools';
import type { UserState } from './user';

export const USERADD_DEFAULTS = '/etc/default/useradd';

/** What is at a path of the managed system. A link at its end is not followed. */
export const inspectPath = async (path: string, host: Host) =>
  filesOf(host).lstat(join(await systemFile(host, posix.dirname(path)), posix.basename(path)));

async function findMailSpool({ name }: UserRecord, host: Host) {
  const path = posix.join((await readSettings(host)).get('MAIL_DIR') ?? '/var/mail', name);
  const node = await inspectPath(path, host);
  return node && { path, size: node.size };
}

/** The group that has the user's name and is their primary group. */
function ownGroupOf({ name, gid }: UserRecord, { groups }: Accounts): GroupRecord | undefined {
  const group = named(groups, name);
  return group?.gid === gid ? group : undefined;
}

const otherUserOf = ({ name, gid, members }: GroupRecord, { users }: Accounts): string | undefined =>
  members.find((member) => member !== name) ?? users.find((user) => user.gid === gid && user.name !== name)?.name;

const userdelRemovesGroups = async (host: Host): Promise<boolean> =>
  (await readSettings(host)).get('USERGROUPS_ENAB')?.toLowerCase() === 'yes';

/** userdel finds these only after it has removed the account. */
async function whyHomeMustStay(
  { name, uid, home }: UserRecord,
  { users }: Accounts,
  host: Host,
): Promise<string | undefined> {
  const node = home === '' ? undefined : await inspectPath(home, host);
  if (!node) return undefined;
  if (node.kind !== 'directory') return `it is a ${node.kind}`;
  if (node.uid !== uid) return `it does not belong to '${name}'`;
  const asFolder = (path: string): string => posix.join(path, '/');
  const sharer = users.find((user) => user.name !== name && asFolder(user.home).startsWith(asFolder(home)));
  return sharer && `it holds the home folder of '${sharer.name}'`;
}

/** Whether all that is at `path` is the same at `original`. */
async function isCopyOf(path: string, original: string): Promise<boolean> {
  const stats = await lstat(path);
  if (stats.isSymbolicLink()) return (await readlink(path)) === (await readlink(original));
  if (stats.isFile())
    return stats.size === (await lstat(original)).size && (await readFile(path)).equals(await readFile(original));
  for (const name of await readdir(path)) if (!(await isCopyOf(join(path, name), join(original, name)))) return false;
  return true;
}

async function whyHomeIsInUse(user: UserRecord, accounts: Accounts, host: Host): Promise<string | undefined> {
  const reason = await whyHomeMustStay(user, accounts, host);
  if (reason !== undefined) return reason;
  if ((await findMailSpool(user, host))?.size) return 'the user has mail';
  const skeleton = (await readSettings(host, USERADD_DEFAULTS)).get('SKEL') ?? '/etc/skel';
  const isUnused = await isCopyOf(await systemFile(host, user.home), await systemFile(host, skeleton)).catch(
    () => false,
  );
  return isUnused ? undefined : `it holds more than a copy of '${skeleton}'`;
}

// What the document asks to have removed if it is unused is listed even while it is in use, with a warning. An earlier
// instance may be about to free it.

async function planGroup(
  { removeGroup }: UserState,
  user: UserRecord,
  accounts: Accounts,
  host: Host,
): Promise<ItemEffect[]> {
  const group = ownGroupOf(user, accounts);
  if (!group || removeGroup === false) return [];
  const other = otherUserOf(group, accounts);
  if (!removeGroup && (other !== undefined || !(await userdelRemovesGroups(host)))) return [];
  if (other !== undefined) host.log('warn', `The group '${group.name}' stays as long as '${other}' is in it.`);
  checkEditable(accounts.groups, group.name);
  return [removed(NOUNS.group, group.name, String(group.gid))];
}

async function planFiles(
  { removeHome, removeUnusedHome }: UserState,
  user: UserRecord,
  accounts: Accounts,
  host: Host,
): Promise<ItemEffect[]> {
  if (!removeHome && !removeUnusedHome) return [];
  const { home } = user;
  const hasHome = home !== '' && (await inspectPath(home, host)) !== undefined;
  if (!removeHome && !hasHome) return [];
  const reason = await (removeHome ? whyHomeMustStay : whyHomeIsInUse)(user, accounts, host);
  if (reason !== undefined) {
    if (removeHome) throw refusal(`Cannot remove the home folder '${home}': ${reason}.`, "Leave 'removeHome' out.");
    host.log('warn', `The home folder '${home}' stays as long as ${reason}.`);
  }
  const mail = await findMailSpool(user, host);
  return [...(hasHome ? [removed(NOUNS.home, home)] : []), ...(mail ? [removed(NOUNS.mail, mail.path)] : [])];
}

export async function planRemoval(
  desired: UserState,
  user: UserRecord,
  accounts: Accounts,
  host: Host,
): Promise<ItemEffect[]> {
  const { name, uid } = user;
  if (uid === 0) throw refusal(`The user '${name}' has the id 0, and is never removed.`);
  for (const group of accounts.groups) if (group.members.includes(name)) checkEditable(accounts.groups, group.name);
  const items = [
    ...groupsOf(name, accounts).map((group) => removed(NOUNS.membership, group)),
    ...(await planGroup(desired, user, accounts, host)),
    ...(await planFiles(desired, user, accounts, host)),
  ];
  for (const file of ['/etc/subuid', '/etc/subgid']) {
    const ranges = await readSubordinateIds(file, name, host);
    if (ranges.length > 0) items.push(removed(NOUNS.subordinateIds, file, ranges.join(', ')));
  }
  return [...items, orphaned('user', name, uid)];
}

/**
 * userdel has no option to keep the user's own group, but it keeps one that has another member. So root joins it for
 * that long, which gives root no access that it lacked. In an image that has no root yet, the group is made again.
 */
async function keepingGroup(
  { name, gid }: GroupRecord,
  { users }: Accounts,
  host: Host,
  work: () => Promise<void>,
): Promise<void> {
  const root = users.find(({ uid }) => uid === 0);
  if (!root) {
    await work();
    return runAccountTool('groupadd', ['--non-unique', `--gid=${gid}`, '--', name], host);
  }
  await changeMembership({ user: root.name, group: name, isMember: true }, host);
  try {
    await work();
  } finally {
    await changeMembership({ user: root.name, group: name, isMember: false }, host);
  }
}

/** Removes no group and no files beyond those that are planned. */
export async function removeUser(desired: UserState, planned: readonly ItemEffect[], host: Host): Promise<void> {
  const accounts = await readAccounts(host);
  const user = named(accounts.users, desired.name);
  if (!user) return;
  const isPlanned = (...nouns: string[]): boolean => planned.some(({ noun }) => nouns.includes(noun));
  const removesFiles =
    isPlanned(NOUNS.home, NOUNS.mail) &&
    (desired.removeHome || (await whyHomeIsInUse(user, accounts, host)) === undefined);
  const userdel = () => runAccountTool('userdel', [...(removesFiles ? ['--remove'] : []), '--', user.name], host);

  const group = ownGroupOf(user, accounts);
  if (!group || otherUserOf(group, accounts) !== undefined) return userdel();
  const goesWithUser = await userdelRemovesGroups(host);
  if (!isPlanned(NOUNS.group)) return goesWithUser ? keepingGroup(group, accounts, host, userdel) : userdel();
  await userdel();
  if (!goesWithUser) await runAccountTool('groupdel', ['--', group.name], host);
}
