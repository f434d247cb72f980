import { z } from 'zod';
import { exportRules } from '../kit/built-in';
import { defineResource } from '../kit/define-resource';
import { key, option } from '../kit/property';
import type { Desired } from '../kit/provider';
import { loginIdTest, readAccounts } from './databases';
import { localGroups } from './local-groups';
import { accountId, accountName, accountNames, isMet, membership, withExactList } from './properties';

const properties = () => ({
  name: key(accountName()).describe('The name of the group.'),
  gid: accountId().optional().describe('The id. A new group gets the next free one.'),
  members: accountNames().optional().describe('The users that are in it, apart from those whose primary group it is.'),
  membership: membership('members'),
  system: option(z.boolean().default(false)).describe("Gives a new group an id from the system's own range."),
});
export type GroupState = Desired<typeof properties>;

export const group = defineResource({
  type: 'DscConsole/Group',
  description: 'Keeps a local group, with its id and members.',
  tags: ['group', 'account', 'linux'],
  remarks: [
    'Changes are made by `groupadd`, `groupmod`, `gpasswd` and `groupdel`. A group that is the primary group of a user is not removed.',
    "An export of the machine holds the groups with an id between `GID_MIN` and `GID_MAX` of /etc/login.defs, and the system groups that a login account is in. Those go without their id, which is each machine's own affair. Membership is written on the users.",
  ],
  examples: [{ title: 'The developers', properties: { name: 'developers', gid: 2400 } }],
  properties,
  same: { members: ({ members = [], membership }, actual) => isMet(members, membership, actual.members) },
  exporting: exportRules<GroupState>({
    stage: 'accounts',
    async createAnnotator(host) {
      const [isLoginUid, isLoginGid] = [await loginIdTest('UID', host), await loginIdTest('GID', host)];
      const people = (await readAccounts(host)).users.filter(({ uid }) => isLoginUid(uid));
      return ({ gid = 0, members = [] }) => {
        if (isLoginGid(gid)) return { leaveOut: ['members'] };
        const isJoined = people.some((person) => person.gid === gid || members.includes(person.name));
        return isJoined
          ? { leaveOut: ['members', 'gid'], add: { system: true } }
          : { leaveOut: ['members'], chosen: false };
      };
    },
  }),
  revert: (proposed) => ({ properties: withExactList(proposed, 'members') }),
  providers: [localGroups],
});
