import { refusal } from '#shared/problem/refusal';
import type { Host } from '../kit/built-in';
import type { Difference, ProgramProvider } from '../kit/provider';
import {
  groupCalled,
  hasPasswordHash,
  loginIdTest,
  named,
  readAccounts,
  type Accounts,
  type UserRecord,
} from './databases';
import { merged } from './properties';
import {
  changeAccounts,
  lacksRightsToAccounts,
  optionsFor,
  requireRoot,
  runAccountTool,
  whyNoAccounts,
} from './shadow-tools';
import type { UserState } from './user';

function stateOf({ name, uid, gid, comment, home, shell }: UserRecord, accounts: Accounts, asked?: string) {
  const isAsAsked = asked !== undefined && groupCalled(accounts, asked)?.gid === gid;
  const group = isAsAsked ? asked : (accounts.groups.find((each) => each.gid === gid)?.name ?? String(gid));
  const groups = accounts.groups.filter(({ members }) => members.includes(name)).map((each) => each.name);
  // An empty field stands for the system's default, and is no path.
  return { name, uid, group, groups: groups.sort(), comment, home: home || undefined, shell: shell || undefined };
}

function checkChange({ desired, actual, differs }: Difference<UserState>, accounts: Accounts): void {
  const { name, uid, group, groups = [] } = desired;
  // A new user gets a group of their own name automatically, so that group need not exist yet.
  const needsGroup = group !== undefined && differs('group') && (actual !== undefined || group !== name);
  const missing = [
    ...(needsGroup && !groupCalled(accounts, group) ? [group] : []),
    ...groups.filter((each) => !named(accounts.groups, each)),
  ];
  if (missing.length > 0) {
    const hint = 'Create it first with DscConsole/Group, and name that instance in dependsOn.';
    throw refusal(`Cannot put the user '${name}' in the group '${missing[0]}': there is no such group.`, hint);
  }
  const holder = differs('uid') && accounts.users.find((each) => each.uid === uid);
  if (holder) throw refusal(`Cannot give the user '${name}' the id ${uid}: the user '${holder.name}' has it.`);
}

async function create(desired: UserState, host: Host): Promise<void> {
  const { name, uid, groups, comment, home, shell, system } = desired;
  const gid = groupCalled(await readAccounts(host), desired.group ?? name)?.gid;
  const isLogin = !system && (uid === undefined || (await loginIdTest('UID', host))(uid));
  const args = [
    ...optionsFor({ uid, gid, groups: groups?.length ? groups.join() : undefined, comment, 'home-dir': home, shell }),
    ...(gid === undefined ? ['--user-group'] : []),
    ...(system ? ['--system'] : []),
    (desired.createHome ?? isLogin) ? '--create-home' : '--no-create-home',
  ];
  await runAccountTool('useradd', [...args, '--', name], host);
}

async function update({ desired, differs }: Difference<UserState>, host: Host): Promise<void> {
  const changed = <Name extends keyof UserState>(name: Name) => differs(name) && desired[name];
  const args = optionsFor({
    uid: changed('uid'),
    gid: changed('group'),
    groups: differs('groups') && desired.groups?.join(),
    comment: changed('comment'),
    home: changed('home'),
    shell: changed('shell'),
  });
  if (differs('groups') && desired.membership === 'minimum') args.push('--append');
  if (args.length > 0) await runAccountTool('usermod', [...args, '--', desired.name], host);
}

export const localUsers: ProgramProvider<UserState> = {
  whyUnavailable: whyNoAccounts,

  async read({ name, group, passwordHash }, host) {
    const accounts = await readAccounts(host);
    const record = named(accounts.users, name);
    if (!record) return undefined;
    const hasHash = passwordHash !== undefined && (await hasPasswordHash(name, passwordHash, host));
    return { ...stateOf(record, accounts, group), passwordHash: hasHash ? passwordHash : undefined };
  },

  async plan(difference, host) {
    const { desired, actual, differs } = difference;
    if (desired._exist === false) {
      if (actual?.uid === 0) throw refusal(`The user '${desired.name}' has the id 0, and is never removed.`);
      return undefined;
    }
    checkChange(difference, await readAccounts(host));
    if (differs('passwordHash')) await requireRoot(`set the password of '${desired.name}'`, host);
    if (actual && differs('group')) await requireRoot(`change the primary group of '${desired.name}'`, host);
    return desired.groups && { state: { groups: merged(desired.groups, desired.membership, actual?.groups) } };
  },

  write(difference, host) {
    const { desired, actual, differs } = difference;
    return changeAccounts(host, async () => {
      await (actual ? update(difference, host) : create(desired, host));
      // On stdin, since every user can read the arguments of a process.
      const entry = `${desired.name}:${desired.passwordHash}\n`;
      if (differs('passwordHash')) await runAccountTool('chpasswd', ['--encrypted'], host, entry);
    });
  },

  remove: ({ desired: { name, removeHome } }, host) =>
    changeAccounts(host, () => runAccountTool('userdel', [...(removeHome ? ['--remove'] : []), '--', name], host)),

  async list(host) {
    const accounts = await readAccounts(host);
    return accounts.users.map((record) => stateOf(record, accounts));
  },

  needsElevation: lacksRightsToAccounts,
};
