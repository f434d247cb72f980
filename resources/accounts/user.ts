import { z } from 'zod';
import { toMap } from '#shared/value/plain';
import { exportRules, type AdjustedRevert, type ProposedRevert } from '../kit/built-in';
import { defineResource } from '../kit/define-resource';
import { effectProperty, key, mayBeSecret, option } from '../kit/property';
import type { Desired } from '../kit/provider';
import { loginIdTest } from './databases';
import { NOUNS } from './items';
import { localUsers } from './local-users';
import {
  accountId,
  accountName,
  accountNames,
  field,
  isMet,
  listOptions,
  validateList,
  withListChangesUndone,
} from './properties';

const absolutePath = () => field().regex(/^\//, "must start with '/'");

const properties = () => ({
  name: key(accountName()).describe('The login name.'),
  uid: accountId().optional().describe('The id. A new user gets the next free one.'),
  group: accountName()
    .optional()
    .describe('The primary group: a name, or an id as text. A new user gets a group of their own name.'),
  groups: accountNames().optional().describe('The other groups that the user is in.'),
  ...listOptions('groups'),
  comment: field().optional().describe('The full name, or what the account is for.'),
  home: absolutePath().optional().describe('The home folder. A change moves no files.'),
  shell: absolutePath().optional().describe('The login shell.'),
  passwordHash: mayBeSecret(field().min(1, 'must not be empty'))
    .meta({ 'x-sensitive': true })
    .optional()
    .describe("The hash of the password, as in /etc/shadow. '!' allows no password. Without it, a new user has none."),
  system: option(z.boolean().default(false)).describe("Gives a new user an id from the system's own range."),
  createHome: option(z.boolean().optional()).describe(
    'Whether a new user gets a home folder. By default a login account does, and a system account does not.',
  ),
  removeHome: option(z.boolean().default(false)).describe('Lets `_exist: false` remove the home folder and mail too.'),
  removeUnusedHome: option(z.boolean().default(false)).describe(
    'Like `removeHome`, but only if there is no mail and the folder holds nothing but a copy of /etc/skel.',
  ),
  removeGroup: option(z.boolean().optional()).describe(
    "Whether `_exist: false` removes the primary group too, if it has the user's name and nobody else is in it. By default, `USERGROUPS_ENAB` in /etc/login.defs decides.",
  ),
  ...effectProperty(),
});
export type UserState = Desired<typeof properties>;

/** A group or a home folder goes or comes back only if the run's plan named it. */
function revert(proposed: ProposedRevert): AdjustedRevert {
  const { items, wasCreated, wasRemoved } = proposed;
  const properties = withListChangesUndone(proposed, 'groups');
  if (!wasCreated && !wasRemoved) return { properties };
  const itemOf = (wanted: string) => items.find(({ noun }) => noun === wanted);
  const [group, hasHome] = [itemOf(NOUNS.group), itemOf(NOUNS.home) !== undefined];
  if (wasCreated) {
    const removal = { _exist: false, removeGroup: group !== undefined, removeUnusedHome: hasHome || undefined };
    return { properties: toMap({ name: properties.get('name'), ...removal }) };
  }

  const lost = [
    'its password',
    ...(proposed.desired.get('removeHome') === true ? ['its files'] : []),
    ...(itemOf(NOUNS.subordinateIds) ? ['its subordinate ids'] : []),
  ];
  return {
    earlier: group && [
      { type: 'DscConsole/Group', properties: toMap({ name: group.name, gid: Number(group.before) }) },
    ],
    properties: new Map(properties).set('createHome', hasHome),
    unrestorable: `The account comes back without ${lost.join(' and ')}.`,
  };
}

export const user = defineResource({
  type: 'DscConsole/User',
  description: 'Keeps a local user account, with its id, groups, home and shell.',
  tags: ['user', 'account', 'linux'],
  remarks: [
    'Changes are made by `useradd`, `usermod`, `userdel`, `gpasswd` and `chpasswd`. Accounts of a directory service are not seen. An account with id 0 is never removed.',
    "A plan names what else would change: the memberships that `exact` takes away, the user's own group, the home folder, the mail spool, subordinate ids, and files that get a new id or are left with the old one.",
    'Entries are read as `getent` reads them, so the first of a name counts. A change to a name that is there twice is refused. A test also fails if /etc/gshadow, where it can be read, disagrees about a membership.',
    'A revert of a new user removes only the group and the home folder that the run made, and keeps either if it is in use. A removed user comes back with the same ids and groups.',
    'A state never holds the hash that is stored: `passwordHash` is only compared, which takes root.',
    'An export of the machine holds the login accounts, which have an id between `UID_MIN` and `UID_MAX` of /etc/login.defs.',
  ],
  examples: [
    {
      title: 'The deploy account',
      properties: { name: 'deploy', comment: 'Deployments', shell: '/bin/sh', createHome: false },
    },
    { title: 'No guest account', properties: { name: 'guest', _exist: false } },
  ],
  properties,
  validate: (desired) => validateList('groups', desired.groups, desired),
  same: { groups: (desired, actual) => isMet(desired.groups ?? [], desired, actual.groups) },
  exporting: exportRules<UserState>({
    stage: 'accounts',
    async createAnnotator(host) {
      const isLogin = await loginIdTest('UID', host);
      return ({ uid = 0, group = '', groups = [], comment }) => ({
        chosen: isLogin(uid),
        leaveOut: [...(groups.length === 0 ? ['groups'] : []), ...(comment === '' ? ['comment'] : [])],
        needs: [group, ...groups].map((label) => ({ type: 'DscConsole/Group', label })),
      });
    },
  }),
  revert,
  providers: [localUsers],
});
