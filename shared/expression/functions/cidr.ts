import { toMap } from '../../value/plain';
import { defineFunction, param } from './definition';
import { formatAddress, netmask, readNetwork } from './network';
import { refusal } from './refusal';

const MOST_SUBNET_BITS = 32n;

export const cidrFunctions = [
  defineFunction({
    name: 'parseCidr',
    categories: ['cidr'],
    summary: 'Gives the mask and the address range of an IPv4 or IPv6 network.',
    notes: 'An IPv6 network has no `broadcast`, and all its addresses count as usable.',
    parameters: [param('network', 'string')],
    returns: 'object',
    examples: {
      "[parseCidr('10.1.2.3/22')]": {
        network: '10.1.0.0',
        netmask: '255.255.252.0',
        broadcast: '10.1.3.255',
        firstUsable: '10.1.0.1',
        lastUsable: '10.1.3.254',
        cidr: 22,
      },
      "[parseCidr('2001:db8::/112').lastUsable]": '2001:db8::ffff',
    },
    evaluate: ([text]) => {
      if (!text.includes('/')) throw refusal`needs a prefix length after the address ${text}, such as /24.`;
      const { width, prefix, lowest, highest } = readNetwork(text);
      const show = (address: bigint): string => formatAddress(address, width);
      const reserved = width === 32 && prefix < 32 ? 1n : 0n;
      return toMap({
        network: show(lowest),
        netmask: show(netmask(width, prefix)),
        broadcast: width === 32 ? show(highest) : undefined,
        firstUsable: show(lowest + reserved),
        lastUsable: show(highest - reserved),
        cidr: prefix,
      });
    },
  }),
  defineFunction({
    name: 'cidrHost',
    categories: ['cidr'],
    summary: 'Gives a usable host address of a network, by its index from 0.',
    parameters: [param('network', 'string'), param('index', 'integer')],
    returns: 'string',
    examples: { "[cidrHost('10.1.0.0/24', 0)]": '10.1.0.1', "[cidrHost('2001:db8::/64', 15)]": '2001:db8::10' },
    evaluate: ([text, index]) => {
      const { width, prefix, lowest, highest } = readNetwork(text);
      // A point-to-point link has two addresses, and reserves neither.
      const isLink = prefix === width - 1;
      const first = isLink ? lowest : lowest + 1n;
      const last = isLink || width === 128 ? highest : highest - 1n;
      if (index < 0n || first + index > last) throw refusal`finds no host ${index} in the network ${text}.`;
      return formatAddress(first + index, width);
    },
  }),
  defineFunction({
    name: 'cidrSubnet',
    categories: ['cidr'],
    summary: 'Splits a network into subnets of a longer prefix, and gives one by its index from 0.',
    notes: `The new prefix may be at most ${MOST_SUBNET_BITS} bits longer.`,
    parameters: [param('network', 'string'), param('newPrefix', 'integer'), param('index', 'integer')],
    returns: 'string',
    examples: { "[cidrSubnet('10.1.0.0/16', 24, 5)]": '10.1.5.0/24' },
    evaluate: ([text, newPrefix, index]) => {
      const { width, prefix, lowest } = readNetwork(text);
      const added = newPrefix - BigInt(prefix);
      if (added < 0n || added > MOST_SUBNET_BITS || newPrefix > width) {
        throw refusal`cannot split the network ${text} into subnets with the prefix length ${newPrefix}.`;
      }
      if (index < 0n || index >= 1n << added) throw refusal`finds no subnet ${index}: there are ${1n << added}.`;
      return `${formatAddress(lowest + (index << (BigInt(width) - newPrefix)), width)}/${newPrefix}`;
    },
  }),
];
