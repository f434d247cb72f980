// Who is in which group. User and Group manage the same memberships, each from its own side.
import { isElevated } from '#platform/elevation';
import { refusal } from '#shared/problem/refusal';
import type { Host } from '../kit/built-in';
import {
  checkEditable,
  named,
  placeOf,
  readAccounts,
  withoutShadowed,
  type Accounts,
  type MemberList,
} from './databases';
import type { GroupState } from './group';
import { merged, type ListOptions } from './properties';
import { runAccountTool } from './shadow-tools';
import type { UserState } from './user';

/** That a user is, or is not, to be in a group. */
export interface Membership {
  readonly user: string;
  readonly group: string;
  readonly isMember: boolean;
}

export const groupsOf = (user: string, { groups }: Accounts): string[] =>
  withoutShadowed(groups)
    .filter(({ members }) => members.includes(user))
    .map(({ name }) => name)
    .sort();

/** Every list of a group's members. A login goes by all of its lines in /etc/group, and `newgrp` by /etc/gshadow. */
const listsOf = (group: string, { groups, shadowGroups }: Accounts): MemberList[] =>
  [...groups, ...shadowGroups].filter(({ name }) => name === group);

function findDissent({ user, group, isMember }: Membership, accounts: Accounts): MemberList | undefined {
  if (!isMember) return listsOf(group, accounts).find(({ members }) => members.includes(user));
  return [named(accounts.groups, group), named(accounts.shadowGroups, group)].find(
    (list) => list && !list.members.includes(user),
  );
}

export const unmet = (wanted: readonly Membership[], accounts: Accounts): Membership[] =>
  wanted.filter((membership) => findDissent(membership, accounts));

/** Each name that is wanted or is to go, and whether it is to be in the list. */
function wishesFor(wanted: readonly string[], options: ListOptions, present: readonly string[]): [string, boolean][] {
  const staying = merged(wanted, options, present);
  const leaving = present.filter((name) => !staying.includes(name));
  return Array.from(new Set([...wanted, ...leaving]), (name) => [name, wanted.includes(name)]);
}

/** The memberships that a User asks for. */
export function membershipsOfUser(desired: UserState, accounts: Accounts): Membership[] {
  const { name: user, groups } = desired;
  if (!groups) return [];
  const present = [...accounts.groups, ...accounts.shadowGroups]
    .filter(({ name, members }) => members.includes(user) && named(accounts.groups, name))
    .map(({ name }) => name);
  return wishesFor(groups, desired, present).map(([group, isMember]) => ({ user, group, isMember }));
}

/** The memberships that a Group asks for. */
export function membershipsOfGroup(desired: GroupState, accounts: Accounts): Membership[] {
  const { name: group, members } = desired;
  if (!members) return [];
  const present = listsOf(group, accounts).flatMap((list) => list.members);
  return wishesFor(members, desired, present).map(([user, isMember]) => ({ user, group, isMember }));
}

/** Finds a membership that is right in the group's own entry, and wrong in another list of its members. */
export function whyNotInEffect(wanted: readonly Membership[], accounts: Accounts): string | undefined {
  for (const membership of wanted) {
    const { user, group, isMember } = membership;
    const list = findDissent(membership, accounts);
    if (!list || list === named(accounts.groups, group)) continue;
    return `'${user}' is ${isMember ? 'not' : 'still'} a member of '${group}' on ${placeOf(list)}.`;
  }
  return undefined;
}

const findIndented = ({ user, group, isMember }: Membership, accounts: Accounts): MemberList | undefined =>
  listsOf(group, accounts).find(({ indentedMembers }) => !isMember && indentedMembers.includes(user));

/** Refuses a user's changes if the account tools cannot make them. */
export function checkMemberships(changes: readonly Membership[], accounts: Accounts): void {
  for (const change of changes) {
    checkEditable(accounts.groups, change.group);
    checkEditable(accounts.shadowGroups, change.group);
    const list = findIndented(change, accounts);
    if (list)
      throw refusal(`The member '${change.user}' has white space before it, on ${placeOf(list)}.`, 'Remove that.');
  }
}

/** Whether a removal needs the whole list replaced: the member is indented, or may be written in another encoding. */
export const needsNewList = (change: Membership, accounts: Accounts): boolean =>
  findIndented(change, accounts) !== undefined || (!change.isMember && /\P{ASCII}/u.test(change.user));

export async function replaceMembers(group: string, members: readonly string[], host: Host): Promise<void> {
  // Only gpasswd also updates /etc/gshadow, but it has no `--prefix`.
  const [tool, option] = (await isElevated(host)) ? ['gpasswd', '--members'] : ['groupmod', '--users'];
  await runAccountTool(tool, [option, members.join(), '--', group], host);
}

/** Leaves the other members exactly as they are written. */
export async function changeMembership({ user, group, isMember }: Membership, host: Host): Promise<void> {
  if (await isElevated(host))
    return runAccountTool('gpasswd', [isMember ? '--add' : '--delete', user, '--', group], host);
  if (isMember) return runAccountTool('usermod', ['--append', `--groups=${group}`, '--', user], host);

  // usermod also updates /etc/gshadow, but it cannot remove a name that no user has.
  const accounts = await readAccounts(host);
  const without = (names: readonly string[], name: string): string[] => names.filter((each) => each !== name);
  if (!named(accounts.users, user))
    return replaceMembers(group, without(named(accounts.groups, group)?.members ?? [], user), host);
  return runAccountTool('usermod', [`--groups=${without(groupsOf(user, accounts), group).join()}`, '--', user], host);
}
