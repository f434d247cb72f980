import { isIP } from 'node:net';
import { z } from 'zod';
import { isList, withEntry } from '#shared/value/value';
import { exportRules, type AdjustedRevert, type ProposedRevert } from '../kit/built-in';
import { defineResource } from '../kit/define-resource';
import { effectProperty, key } from '../kit/property';
import type { Desired } from '../kit/provider';
import { hostsFile } from './hosts-file';
import { familyOf, includesName, isSameAddress, labelOf } from './hosts-lines';

const hostName = () => z.string().regex(/^[^\s#]+$/, "must not be empty, or hold white space or '#'");

const withAddress = (pattern: string) => ({ required: ['address'], properties: { address: { pattern } } });
const REMOVES_BOTH = { required: ['_exist'], properties: { _exist: { const: false }, address: false } };
const IMPLIED_FAMILIES = [
  { value: 'IPv4', when: { anyOf: [withAddress('^[^:]*$'), REMOVES_BOTH] } },
  { value: 'IPv6', when: { anyOf: [withAddress(':'), REMOVES_BOTH] } },
];

const properties = () => ({
  name: key(hostName()).meta({ 'x-keyIgnoresCase': true }).describe('The host name, in any letter case.'),
  family: key(z.enum(['IPv4', 'IPv6']))
    .meta({ 'x-keyDefault': IMPLIED_FAMILIES })
    .optional()
    .describe('Tells apart the two entries of a name that has both. By default, that of the address.'),
  address: z
    .string()
    .refine((text) => isIP(text) !== 0, 'must be an IPv4 or IPv6 address')
    .optional()
    .describe('The IPv4 or IPv6 address. A new entry needs one.'),
  aliases: z
    .array(hostName())
    .optional()
    .describe('All the names that follow it on its line, in any order. They move and are removed with it.'),
  ...effectProperty(),
});
export type HostState = Desired<typeof properties>;

/** What an installer writes: the loopback, the machine's own name, and the multicast names of IPv6. */
const STOCK_ADDRESS = /^(?:127\.0\.1\.1|f[ef]0[02]::[0-3]?)$/i;
const STOCK_NAME = /^(?:localhost|ip6-|broadcasthost$)/i;

/** A revert from states names the aliases, since only those that are named move or go with their host. */
function revert({ properties, desired, after, restored, wasCreated, wasRemoved }: ProposedRevert): AdjustedRevert {
  if (wasRemoved) {
    const removedBoth = !desired.has('address') && !desired.has('family');
    const unrestorable = 'If the name had both an IPv4 and an IPv6 entry, only the first comes back.';
    return removedBoth ? { properties, unrestorable } : { properties };
  }
  const aliases = after.get('aliases');
  if (!isList(aliases) || aliases.length === 0) return { properties };
  if (wasCreated || !restored.includes('aliases')) return { properties: withEntry(properties, 'aliases', aliases) };
  const unrestorable = 'An alias that the run added stays at the new address.';
  return restored.includes('address') ? { properties, unrestorable } : { properties };
}

export const hostEntry = defineResource({
  type: 'DscConsole/Host',
  description: 'Keeps an entry in the hosts file.',
  tags: ['hosts', 'network', 'dns'],
  remarks: [
    'Other names keep their addresses: a name that shares a line is taken off it, and gets a line of its own. Only `aliases` can remove another name, and the plan lists each name that loses an address. Spacing and comments stay. `_exist: false` takes the name off every line, and with neither `address` nor `family`, off those of both families.',
    'A test follows the resolver. The first line with the name counts, even where it is an alias. With `multi on` in /etc/host.conf, a later line with another address fails the test too. A new address takes the name off its other lines, and a listed alias is taken off an earlier line that shadows it.',
    'On Linux, a byte-order mark is removed if it would hide the entry. An address with a zone, such as `fe80::1%eth0`, is refused, because glibc skips its line. So is any entry if the file is in UTF-16, or if /etc/nsswitch.conf does not use it.',
    'An export of the machine leaves out what an installer writes, such as `localhost`. Any export leaves out, with a warning, an entry that would fail its test.',
  ],
  examples: [{ title: 'The database', properties: { name: 'db.example.com', address: '192.0.2.10', aliases: ['db'] } }],
  properties,
  same: {
    address: ({ address = '' }, actual) => actual.address !== undefined && isSameAddress(address, actual.address),
    aliases: ({ name, aliases = [] }, { aliases: found = [] }) =>
      aliases.every((alias) => includesName([name, ...found], alias)) &&
      found.every((alias) => includesName([name, ...aliases], alias)),
  },
  validate: ({ address, family }) =>
    address && family && familyOf(address) !== family ? `The address '${address}' is not ${family}.` : undefined,
  nameOf: ({ name = '', family }) => labelOf(name, family),
  exporting: exportRules<HostState>({
    createAnnotator:
      () =>
      ({ name = '', address = '', family, aliases = [] }) => ({
        chosen: !STOCK_NAME.test(name) && !STOCK_ADDRESS.test(address),
        leaveOut: [...(family === 'IPv4' ? ['family'] : []), ...(aliases.length === 0 ? ['aliases'] : [])],
      }),
  }),
  revert,
  providers: [hostsFile],
});
