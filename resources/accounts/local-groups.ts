import { refusal } from '#shared/problem/refusal';
import type { ItemEffect } from '#shared/run/change';
import { findAccountId } from '../disk/accounts';
import type { Host } from '../kit/built-in';
import type { Actual, Difference, ProgramProvider } from '../kit/provider';
import { systemPath } from '../kit/system-root';
import { checkEditable, named, readAccounts, withoutShadowed, type Accounts, type GroupRecord } from './databases';
import type { GroupState } from './group';
import { changed, NOUNS, orphaned, removed } from './items';
import {
  changeMembership,
  membershipsOfGroup,
  needsNewList,
  replaceMembers,
  unmet,
  whyNotInEffect,
} from './memberships';
import { merged } from './properties';
import { changeAccounts, lacksRightsToAccounts, optionsFor, runAccountTool, whyNoAccounts } from './shadow-tools';

const stateOf = ({ name, gid, members }: GroupRecord): Actual<GroupState> => ({ name, gid, members: [...members] });

/** A user of a directory service can be in a local group too. */
const isUser = async (name: string, { users }: Accounts, host: Host): Promise<boolean> =>
  named(users, name) !== undefined || (await findAccountId('user', name, systemPath(host, '/etc'), host)) !== undefined;

const planLostMembers = (names: readonly string[], accounts: Accounts, host: Host): Promise<ItemEffect[]> =>
  Promise.all(
    names.map(async (name) => removed((await isUser(name, accounts, host)) ? NOUNS.member : NOUNS.unknownMember, name)),
  );

async function planRemoval({ name, gid, members }: GroupRecord, accounts: Accounts, host: Host): Promise<ItemEffect[]> {
  const holder = accounts.users.find((user) => user.gid === gid);
  if (holder) {
    const hint = 'Remove the user first, or give them another group.';
    throw refusal(`Cannot remove the group '${name}': it is the primary group of '${holder.name}'.`, hint);
  }
  return [...(await planLostMembers(members, accounts, host)), orphaned('group', name, gid)];
}

async function checkChange(
  { desired, actual, differs }: Difference<GroupState>,
  accounts: Accounts,
  host: Host,
): Promise<void> {
  const { name, gid, members = [] } = desired;
  const holder = differs('gid') && accounts.groups.find((each) => each.gid === gid);
  if (holder) throw refusal(`Cannot give the group '${name}' the id ${gid}: the group '${holder.name}' has it.`);
  for (const member of members) {
    if (actual?.members?.includes(member) || (await isUser(member, accounts, host))) continue;
    const hint = 'Create it first with DscConsole/User, and name that instance in dependsOn.';
    throw refusal(`Cannot put the user '${member}' in the group '${name}': there is no such user.`, hint);
  }
}

/** groupmod takes along the users whose primary group it is, but no files. */
function planNewId({ name, gid }: GroupRecord, newGid: number | undefined, { users }: Accounts): ItemEffect[] {
  if (newGid === undefined || newGid === gid) return [];
  const holders = users.filter((user) => user.gid === gid);
  return [...holders.map((user) => changed(NOUNS.primaryGid, user.name, gid, newGid)), orphaned('group', name, gid)];
}

export const localGroups: ProgramProvider<GroupState> = {
  whyUnavailable: whyNoAccounts,

  async read(desired, host) {
    const accounts = await readAccounts(host);
    const record = named(accounts.groups, desired.name);
    return (
      record && { ...stateOf(record), notInEffect: whyNotInEffect(membershipsOfGroup(desired, accounts), accounts) }
    );
  },

  async plan(difference, host) {
    const { desired, actual } = difference;
    const accounts = await readAccounts(host);
    const record = named(accounts.groups, desired.name);
    checkEditable(accounts.groups, desired.name);
    checkEditable(accounts.shadowGroups, desired.name);
    if (desired._exist === false) return record && { effects: await planRemoval(record, accounts, host) };

    await checkChange(difference, accounts, host);
    const leaving = unmet(membershipsOfGroup(desired, accounts), accounts).flatMap(({ user, isMember }) =>
      isMember ? [] : user,
    );
    return {
      effects: [
        ...(await planLostMembers(leaving, accounts, host)),
        ...(record ? planNewId(record, desired.gid, accounts) : []),
      ],
      state: desired.members && { members: merged(desired.members, desired, actual?.members) },
    };
  },

  write: ({ desired, actual, differs }, host) =>
    changeAccounts(host, async () => {
      const { name, gid, members = [], system } = desired;
      const args = [...optionsFor({ gid }), '--', name];
      if (!actual) await runAccountTool('groupadd', system ? ['--system', ...args] : args, host);
      else if (differs('gid')) await runAccountTool('groupmod', args, host);
      // Read again under the lock: a concurrent User instance may have joined the group since it was inspected.
      const accounts = await readAccounts(host);
      const changes = unmet(membershipsOfGroup(desired, accounts), accounts);
      if (changes.some((change) => needsNewList(change, accounts)))
        await replaceMembers(name, merged(members, desired, named(accounts.groups, name)?.members), host);
      else for (const change of changes) await changeMembership(change, host);
    }),

  remove: ({ desired }, host) => changeAccounts(host, () => runAccountTool('groupdel', ['--', desired.name], host)),

  list: async (host) => withoutShadowed((await readAccounts(host)).groups).map(stateOf),

  needsElevation: lacksRightsToAccounts,
};
