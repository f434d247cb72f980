import { z } from 'zod';
import { quotedList } from '#shared/text/words';
import { isList, withEntry } from '#shared/value/value';
import { exportRules, type AdjustedRevert, type ProposedRevert } from '../kit/built-in';
import { defineResource } from '../kit/define-resource';
import { effectProperty, key, option } from '../kit/property';
import type { Desired } from '../kit/provider';
import { loginIdTest, readAccounts } from './databases';
import { NOUNS } from './items';
import { localGroups } from './local-groups';
import {
  accountId,
  accountName,
  accountNames,
  isMet,
  listOptions,
  validateList,
  withListChangesUndone,
} from './properties';

const properties = () => ({
  name: key(accountName()).describe('The name of the group.'),
  gid: accountId().optional().describe('The id. A new group gets the next free one.'),
  members: accountNames().optional().describe('The users that are in it, apart from those whose primary group it is.'),
  ...listOptions('members'),
  system: option(z.boolean().default(false)).describe("Gives a new group an id from the system's own range."),
  ...effectProperty(),
});
export type GroupState = Desired<typeof properties>;

function revert(proposed: ProposedRevert): AdjustedRevert {
  const properties = withListChangesUndone(proposed, 'members');
  const members = properties.get('members');
  const unknown = proposed.items.filter(({ noun }) => noun === NOUNS.unknownMember).map(({ name }) => name);
  if (unknown.length === 0 || !isList(members)) return { properties };
  return {
    properties: withEntry(
      properties,
      'members',
      members.filter((member) => !unknown.some((name) => name === member)),
    ),
    unrestorable: `No user is called ${quotedList(unknown)}, so that is not put back in the group.`,
  };
}

export const group = defineResource({
  type: 'DscConsole/Group',
  description: 'Keeps a local group, with its id and members.',
  tags: ['group', 'account', 'linux'],
  remarks: [
    'Changes are made by `groupadd`, `groupmod`, `gpasswd` and `groupdel`. A group that is the primary group of a user is not removed.',
    'A plan names the members that would go, and the users whose primary group gets a new id. No file is given that id.',
    'A test fails if /etc/gshadow, where it can be read, or a second line for the group disagrees about a member. A set mends /etc/gshadow, and refuses a group that is there twice.',
    "An export of the machine holds the groups with an id between `GID_MIN` and `GID_MAX` of /etc/login.defs, and the system groups that a login account is in. Those go without their id, which is each machine's own affair. Membership is written on the users.",
  ],
  examples: [{ title: 'The developers', properties: { name: 'developers', gid: 2400 } }],
  properties,
  validate: (desired) => validateList('members', desired.members, desired),
  same: { members: (desired, actual) => isMet(desired.members ?? [], desired, actual.members) },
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
  revert,
  providers: [localGroups],
});
