import { isIP } from 'node:net';
import { z } from 'zod';
import { exportRules } from '../kit/built-in';
import { defineResource } from '../kit/define-resource';
import { key } from '../kit/property';
import type { Desired } from '../kit/provider';
import { familyOf, hostsFile } from './hosts-file';

const hostName = () => z.string().regex(/^[^\s#]+$/, "must not be empty, or hold white space or '#'");

const properties = () => ({
  name: key(hostName()).describe('The host name: the first name on its line.'),
  family: key(z.enum(['IPv4', 'IPv6']))
    .optional()
    .describe('Tells apart the two entries of a name that has both. By default, that of the address.'),
  address: z
    .string()
    .refine((text) => isIP(text) !== 0, 'must be an IPv4 or IPv6 address')
    .optional()
    .describe('The IPv4 or IPv6 address. A new entry needs one.'),
  aliases: z.array(hostName()).optional().describe('All the other names on the line.'),
});
export type HostState = Desired<typeof properties>;

/** What an installer writes: the loopback, the machine's own name, and the multicast names of IPv6. */
const STOCK_ADDRESS = /^(?:127\.0\.1\.1|f[ef]0[02]::[0-3]?)$/i;
const STOCK_NAME = /^(?:localhost|ip6-|broadcasthost$)/i;

export const hostEntry = defineResource({
  type: 'DscConsole/Host',
  description: 'Keeps an entry in the hosts file.',
  tags: ['hosts', 'network', 'dns'],
  remarks: [
    'Other lines and comments stay as they are. Of several lines for one name and family, the first counts, and a new address takes the others away. `_exist: false` with neither `address` nor `family` removes the entries of both families.',
    'An export of the machine leaves out what an installer writes, such as `localhost`.',
  ],
  examples: [{ title: 'The database', properties: { name: 'db.example.com', address: '192.0.2.10', aliases: ['db'] } }],
  properties,
  validate: ({ address, family }) =>
    address && family && familyOf(address) !== family ? `The address '${address}' is not ${family}.` : undefined,
  nameOf: ({ name = '', family }) => (family === 'IPv6' ? `${name} (IPv6)` : name),
  exporting: exportRules<HostState>({
    createAnnotator:
      () =>
      ({ name = '', address = '', family, aliases = [] }) => ({
        chosen: !STOCK_NAME.test(name) && !STOCK_ADDRESS.test(address),
        leaveOut: [...(family === 'IPv4' ? ['family'] : []), ...(aliases.length === 0 ? ['aliases'] : [])],
      }),
  }),
  revert({ properties, desired, wasRemoved }) {
    const removedBoth = wasRemoved && !desired.has('address') && !desired.has('family');
    const unrestorable = 'If the name had both an IPv4 and an IPv6 entry, only the first comes back.';
    return removedBoth ? { properties, unrestorable } : { properties };
  },
  providers: [hostsFile],
});
