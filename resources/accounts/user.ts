import { z } from 'zod';
import { exportRules } from '../kit/built-in';
import { defineResource } from '../kit/define-resource';
import { key, mayBeSecret, option } from '../kit/property';
import type { Desired } from '../kit/provider';
import { loginIdTest } from './databases';
import { localUsers } from './local-users';
import { accountId, accountName, accountNames, field, isMet, membership, withExactList } from './properties';

const absolutePath = () => field().regex(/^\//, "must start with '/'");

const properties = () => ({
  name: key(accountName()).describe('The login name.'),
  uid: accountId().optional().describe('The id. A new user gets the next free one.'),
  group: accountName()
    .optional()
    .describe('The primary group: a name, or an id as text. A new user gets a group of their own name.'),
  groups: accountNames().optional().describe('The other groups that the user is in.'),
  membership: membership('groups'),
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
});
export type UserState = Desired<typeof properties>;

export const user = defineResource({
  type: 'DscConsole/User',
  description: 'Keeps a local user account, with its id, groups, home and shell.',
  tags: ['user', 'account', 'linux'],
  remarks: [
    'Changes are made by `useradd`, `usermod`, `userdel` and `chpasswd`. Accounts of a directory service are not seen. An account with id 0 is never removed.',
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
  same: { groups: ({ groups = [], membership }, actual) => isMet(groups, membership, actual.groups) },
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
  revert(proposed) {
    if (!proposed.wasRemoved) return { properties: withExactList(proposed, 'groups') };
    const gone = proposed.desired.get('removeHome') === true ? 'its password and its files' : 'its password';
    return { properties: proposed.properties, unrestorable: `The account comes back without ${gone}.` };
  },
  providers: [localUsers],
});
