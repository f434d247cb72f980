import { toMap } from '../../value/plain';
import { argumentError } from './argument-error';
import { defineFunction, param } from './definition';
import { parseUrl } from './encoding';

// Addresses are integers. Address libraries accept octal and short forms of IPv4, which must be errors here.

type Width = 32 | 128;

interface Network {
  readonly width: Width;
  readonly prefix: number;
  readonly lowest: bigint;
  readonly highest: bigint;
}

const ones = (count: number): bigint => (1n << BigInt(count)) - 1n;

const netmask = (width: Width, prefix: number): bigint => ones(width) ^ ones(width - prefix);

function readIpv4(text: string): bigint | undefined {
  const parts = text.split('.');
  const isValid = parts.length === 4 && parts.every((part) => /^(?:0|[1-9]\d{0,2})$/.test(part) && Number(part) < 256);
  return isValid ? parts.reduce((sum, part) => (sum << 8n) | BigInt(part), 0n) : undefined;
}

/** The URL parser accepts every form of IPv6 address, and writes the canonical form of RFC 5952. */
function canonicalIpv6(text: string): string | undefined {
  return /^[0-9a-f:.]+$/i.test(text) ? parseUrl(`http://[${text}]`)?.hostname.slice(1, -1) : undefined;
}

function readIpv6(text: string): bigint | undefined {
  const halves = canonicalIpv6(text)?.split('::');
  if (!halves) return undefined;
  const [head = '', tail = ''] = halves.map((half) =>
    half.replace(/(\w+):?/g, (_, group: string) => group.padStart(4, '0')),
  );
  return BigInt(`0x${head.padEnd(32 - tail.length, '0')}${tail}`);
}

function readPrefix(text: string, width: Width): number | undefined {
  if (/^\d+$/.test(text)) return Number(text) <= width ? Number(text) : undefined;
  const mask = width === 32 ? readIpv4(text) : undefined;
  if (mask === undefined) return undefined;
  const prefix = mask.toString(2).replaceAll('0', '').length;
  return mask === netmask(width, prefix) ? prefix : undefined;
}

/** An address without a prefix is a network of one address. Host bits are ignored. */
function readNetwork(text: string): Network {
  const [addressText = '', prefixText, extra] = text.split('/');
  const width = addressText.includes(':') ? 128 : 32;
  const address = width === 32 ? readIpv4(addressText) : readIpv6(addressText);
  const prefix = prefixText === undefined ? width : readPrefix(prefixText, width);
  if (address === undefined || prefix === undefined || extra !== undefined) {
    throw argumentError`cannot read ${text} as a network.`.with({
      hint: 'Write it like 10.0.0.0/16 or 2001:db8::/48.',
    });
  }
  const lowest = address & netmask(width, prefix);
  return { width, prefix, lowest, highest: lowest | ones(width - prefix) };
}

function formatAddress(address: bigint, width: Width): string {
  if (width === 32) return [24n, 16n, 8n, 0n].map((shift) => (address >> shift) & 255n).join('.');
  if (address >> 32n === 0xffffn) return `::ffff:${formatAddress(address, 32)}`;
  const full = address
    .toString(16)
    .padStart(32, '0')
    .replace(/.{4}(?!$)/g, '$&:');
  return canonicalIpv6(full) ?? full;
}

const MAX_SUBNET_BITS = 32n;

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
      if (!text.includes('/')) throw argumentError`needs a prefix length after the address ${text}, such as /24.`;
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
      if (index < 0n || first + index > last) throw argumentError`finds no host ${index} in the network ${text}.`;
      return formatAddress(first + index, width);
    },
  }),
  defineFunction({
    name: 'cidrSubnet',
    categories: ['cidr'],
    summary: 'Splits a network into subnets of a longer prefix, and gives one by its index from 0.',
    notes: `The new prefix may be at most ${MAX_SUBNET_BITS} bits longer.`,
    parameters: [param('network', 'string'), param('newPrefix', 'integer'), param('index', 'integer')],
    returns: 'string',
    examples: { "[cidrSubnet('10.1.0.0/16', 24, 5)]": '10.1.5.0/24' },
    evaluate: ([text, newPrefix, index]) => {
      const { width, prefix, lowest } = readNetwork(text);
      const added = newPrefix - BigInt(prefix);
      if (added < 0n || added > MAX_SUBNET_BITS || newPrefix > width) {
        throw argumentError`cannot split the network ${text} into subnets with the prefix length ${newPrefix}.`;
      }
      if (index < 0n || index >= 1n << added) throw argumentError`finds no subnet ${index}: there are ${1n << added}.`;
      return `${formatAddress(lowest + (index << (BigInt(width) - newPrefix)), width)}/${newPrefix}`;
    },
  }),
];
