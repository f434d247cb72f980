import { posix } from 'node:path';
import { refusal } from '#shared/problem/refusal';
import type { ItemEffect } from '#shared/run/change';
import { systemFile } from '../disk/system-file';
import { filesOf, type Host } from '../kit/built-in';
import type { Difference, ProgramProvider } from '../kit/provider';
import {
  checkEditable,
  groupCalled,
  hasPasswordHash,
  loginIdTest,
  named,
  readAccounts,
  readSettings,
  withoutShadowed,
  type Accounts,
  type UserRecord,
} from './databases';
import { changed, created, NOUNS, orphaned, removed } from './items';
import { changeMembership, checkMemberships, groupsOf, membershipsOfUser, unmet, whyNotInEffect } from './memberships';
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
import { inspectPath, planRemoval, removeUser, USERADD_DEFAULTS } from './user-removal';

function stateOf({ name, uid, gid, comment, home, shell }: UserRecord, accounts: Accounts, asked?: string) {
  const isAsAsked = asked !== undefined && groupCalled(accounts, asked)?.gid === gid;
  const group = isAsAsked ? asked : (accounts.groups.find((each) => each.gid === gid)?.name ?? String(gid));
  // An empty field stands for the system's default, and is no path.
  return {
    name,
    uid,
    group,
    groups: groupsOf(name, accounts),
    comment,
    home: home || undefined,
    shell: shell || undefined,
  };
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

const getsHome = async ({ createHome, system, uid }: UserState, host: Host): Promise<boolean> =>
  createHome ?? (!system && (uid === undefined || (await loginIdTest('UID', host))(uid)));

async function planCreation(desired: UserState, accounts: Accounts, host: Host): Promise<ItemEffect[]> {
  const { name, group = name } = desired;
  const home = desired.home ?? posix.join((await readSettings(host, USERADD_DEFAULTS)).get('HOME') ?? '/home', name);
  const isHomeNew = (await getsHome(desired, host)) && !(await inspectPath(home, host));
  return [
    ...(groupCalled(accounts, group) ? [] : [created(NOUNS.group, name)]),
    ...(isHomeNew ? [created(NOUNS.home, home)] : []),
  ];
}

/** usermod gives new ids to the files in the home folder, if that is the user's own, and to no others. */
async function planNewIds(
  { desired, actual, differs }: Difference<UserState>,
  user: UserRecord,
  host: Host,
): Promise<ItemEffect[]> {
  if (!differs('uid') && !differs('group')) return [];
  const { uid = user.uid, group = '', home = user.home } = desired;
  const folder = home === '' ? undefined : await filesOf(host).stat(await systemFile(host, home));
  const isOwn = folder?.uid === user.uid || folder?.uid === uid;
  const files = `the files in ${home}`;
  return [
    ...(isOwn && differs('uid') ? [changed(NOUNS.fileOwner, files, user.uid, uid)] : []),
    ...(isOwn && differs('group') ? [changed(NOUNS.fileGroup, files, actual?.group ?? user.gid, group)] : []),
    ...(differs('uid') ? [orphaned('user', user.name, user.uid)] : []),
  ];
}

async function create(desired: UserState, host: Host): Promise<void> {
  const { name, uid, groups, comment, home, shell, system } = desired;
  const gid = groupCalled(await readAccounts(host), desired.group ?? name)?.gid;
  const args = [
    ...optionsFor({ uid, gid, groups: groups?.length ? groups.join() : undefined, comment, 'home-dir': home, shell }),
    ...(gid === undefined ? ['--user-group'] : []),
    ...(system ? ['--system'] : []),
    (await getsHome(desired, host)) ? '--create-home' : '--no-create-home',
  ];
  await runAccountTool('useradd', [...args, '--', name], host);
}

async function update({ desired, differs }: Difference<UserState>, host: Host): Promise<void> {
  const ifChanged = <Name extends keyof UserState>(name: Name) => differs(name) && desired[name];
  const args = optionsFor({
    uid: ifChanged('uid'),
    gid: ifChanged('group'),
    comment: ifChanged('comment'),
    home: ifChanged('home'),
    shell: ifChanged('shell'),
  });
  if (args.length > 0) await runAccountTool('usermod', [...args, '--', desired.name], host);
}

export const localUsers: ProgramProvider<UserState> = {
  whyUnavailable: whyNoAccounts,

  async read(desired, host) {
    const { name, group, passwordHash } = desired;
    const accounts = await readAccounts(host);
    const record = named(accounts.users, name);
    if (!record) return undefined;
    const hasHash = passwordHash !== undefined && (await hasPasswordHash(name, passwordHash, host));
    return {
      ...stateOf(record, accounts, group),
      passwordHash: hasHash ? passwordHash : undefined,
      notInEffect: whyNotInEffect(membershipsOfUser(desired, accounts), accounts),
    };
  },

  async plan(difference, host) {
    const { desired, actual, differs } = difference;
    const accounts = await readAccounts(host);
    const record = named(accounts.users, desired.name);
    checkEditable(accounts.users, desired.name);
    if (desired._exist === false) return record && { effects: await planRemoval(desired, record, accounts, host) };

    checkChange(difference, accounts);
    const changes = unmet(membershipsOfUser(desired, accounts), accounts);
    checkMemberships(changes, accounts);
    if (differs('passwordHash')) await requireRoot(`set the password of '${desired.name}'`, host);
    if (actual && differs('group')) await requireRoot(`change the primary group of '${desired.name}'`, host);
    const groups = desired.groups && merged(desired.groups, desired, groupsOf(desired.name, accounts));
    return {
      effects: [
        ...changes.filter(({ isMember }) => !isMember).map(({ group }) => removed(NOUNS.membership, group)),
        ...(await (record ? planNewIds(difference, record, host) : planCreation(desired, accounts, host))),
      ],
      state: groups && { groups },
    };
  },

  write(difference, host) {
    const { desired, actual, differs } = difference;
    return changeAccounts(host, async () => {
      await (actual ? update(difference, host) : create(desired, host));
      // Also for a new user: useradd only adds, and a former user of this name may have left memberships behind.
      const accounts = await readAccounts(host);
      for (const change of unmet(membershipsOfUser(desired, accounts), accounts)) await changeMembership(change, host);
      // On stdin, since every user can read the arguments of a process.
      const entry = `${desired.name}:${desired.passwordHash}\n`;
      if (differs('passwordHash')) await runAccountTool('chpasswd', ['--encrypted'], host, entry);
    });
  },

  remove: ({ desired }, host, planned) => changeAccounts(host, () => removeUser(desired, planned, host)),

  async list(host) {
    const accounts = await readAccounts(host);
    return withoutShadowed(accounts.users).map((record) => stateOf(record, accounts));
  },

  needsElevation: lacksRightsToAccounts,
};
