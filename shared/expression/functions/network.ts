import { parseUrl } from './encoding';
import { refusal } from './refusal';

// Addresses are integers. Address libraries accept octal and short forms of IPv4, which must be errors here.

export type Width = 32 | 128;

export interface Network {
  readonly width: Width;
  readonly prefix: number;
  readonly lowest: bigint;
  readonly highest: bigint;
}

const ones = (count: number): bigint => (1n << BigInt(count)) - 1n;

export const netmask = (width: Width, prefix: number): bigint => ones(width) ^ ones(width - prefix);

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
export function readNetwork(text: string): Network {
  const [addressText = '', prefixText, extra] = text.split('/');
  const width = addressText.includes(':') ? 128 : 32;
  const address = width === 32 ? readIpv4(addressText) : readIpv6(addressText);
  const prefix = prefixText === undefined ? width : readPrefix(prefixText, width);
  if (address === undefined || prefix === undefined || extra !== undefined) {
    throw refusal`cannot read ${text} as a network.`.with({ hint: 'Write it like 10.0.0.0/16 or 2001:db8::/48.' });
  }
  const lowest = address & netmask(width, prefix);
  return { width, prefix, lowest, highest: lowest | ones(width - prefix) };
}

export function formatAddress(address: bigint, width: Width): string {
  if (width === 32) return [24n, 16n, 8n, 0n].map((shift) => (address >> shift) & 255n).join('.');
  if (address >> 32n === 0xffffn) return `::ffff:${formatAddress(address, 32)}`;
  const full = address
    .toString(16)
    .padStart(32, '0')
    .replace(/.{4}(?!$)/g, '$&:');
  return canonicalIpv6(full) ?? full;
}
