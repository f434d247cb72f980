import { isElevated } from '#platform/elevation';
import { refusal } from '#shared/problem/refusal';
import type { Host } from '../kit/built-in';
import type { Difference, ProgramProvider } from '../kit/provider';
import { named, readAccounts, type Accounts } from './databases';
import type { GroupState } from './group';
import { merged } from './properties';
import { changeAccounts, lacksRightsToAccounts, optionsFor, runAccountTool, whyNoAccounts } from './shadow-tools';

function checkRemoval({ desired, actual }: Difference<GroupState>, { users }: Accounts): void {
  const holder = users.find(({ gid }) => gid === actual?.gid);
  if (!holder) return;
  const hint = 'Remove the user first, or give them another group.';
  throw refusal(`Cannot remove the group '${desired.name}': it is the primary group of '${holder.name}'.`, hint);
}

function checkChange({ desired: { name, gid, members }, actual, differs }: Difference<GroupState>, accounts: Accounts) {
  const holder = differs('gid') && accounts.groups.find((each) => each.gid === gid);
  if (holder) throw refusal(`Cannot give the group '${name}' the id ${gid}: the group '${holder.name}' has it.`);
  const stranger = members?.find((member) => !named(accounts.users, member) && !actual?.members?.includes(member));
  if (stranger === undefined) return;
  const hint = 'Create it first with DscConsole/User, and name that instance in dependsOn.';
  throw refusal(`Cannot put the user '${stranger}' in the group '${name}': there is no such user.`, hint);
}

async function setMembers({ name, members = [], membership }: GroupState, host: Host): Promise<void> {
  // Read again under the lock: a concurrent User instance may have joined the group since it was inspected.
  const list = merged(members, membership, named((await readAccounts(host)).groups, name)?.members).join();
  // Only gpasswd also updates /etc/gshadow, but it does not support `--prefix`.
  const [tool, option] = (await isElevated(host)) ? ['gpasswd', '--members'] : ['groupmod', '--users'];
  await runAccountTool(tool, [option, list, '--', name], host);
}

export const localGroups: ProgramProvider<GroupState> = {
  whyUnavailable: whyNoAccounts,

  async read({ name }, host) {
    const record = named((await readAccounts(host)).groups, name);
    return record && { ...record, members: [...record.members] };
  },

  async plan(difference, host) {
    const { desired, actual } = difference;
    (desired._exist === false ? checkRemoval : checkChange)(difference, await readAccounts(host));
    if (desired._exist === false || !desired.members) return undefined;
    return { state: { members: merged(desired.members, desired.membership, actual?.members) } };
  },

  write: ({ desired, actual, differs }, host) =>
    changeAccounts(host, async () => {
      const { name, gid, system } = desired;
      const args = [...optionsFor({ gid }), '--', name];
      if (!actual) await runAccountTool('groupadd', system ? ['--system', ...args] : args, host);
      else if (differs('gid')) await runAccountTool('groupmod', args, host);
      if (differs('members')) await setMembers(desired, host);
    }),

  remove: ({ desired }, host) => changeAccounts(host, () => runAccountTool('groupdel', ['--', desired.name], host)),

  list: async (host) => (await readAccounts(host)).groups.map((each) => ({ ...each, members: [...each.members] })),

  needsElevation: lacksRightsToAccounts,
};
