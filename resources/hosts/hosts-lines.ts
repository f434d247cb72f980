import { isIP, SocketAddress } from 'node:net';
import { readableText } from '#shared/text/stray-bytes';
import { joinLines, splitLines, tableFormat } from '../disk/system-table';

export type Family = 'IPv4' | 'IPv6';

/** A line that gives an address to one or more names. */
export interface HostLine {
  readonly index: number;
  readonly address: string;
  readonly family: Family;
  /** The first is the canonical name, and the others are its aliases. */
  readonly names: readonly string[];
}

// White space is what C's `isspace` says, so a no-break space is a part of a word.
const WORD = /[^ \t\n\v\f\r]+/g;
const PARTS = /^([ \t\v\f\r]*)([^ \t\n\v\f\r#]+)((?:[ \t\v\f\r]+[^ \t\n\v\f\r#]+)+)(.*)$/s;
const SPACED_NAME = /([ \t\v\f\r]+)([^ \t\v\f\r]+)/g;

export const familyOf = (address: string): Family => (address.includes(':') ? 'IPv6' : 'IPv4');

/** The one spelling of an address, for comparing. */
export function canonicalAddress(written: string): string {
  if (familyOf(written) === 'IPv4') return written;
  const [address = '', ...zone] = written.split('%');
  return [new SocketAddress({ address, family: 'ipv6' }).address, ...zone].join('%');
}

export const isSameAddress = (left: string, right: string): boolean =>
  canonicalAddress(left) === canonicalAddress(right);

/** The resolver ignores the case of ASCII letters, and of no others. */
export const foldName = (name: string): string => readableText(name).replace(/[A-Z]+/g, (run) => run.toLowerCase());

export const includesName = (names: readonly string[], name: string): boolean =>
  names.some((each) => foldName(each) === foldName(name));

export const isCanonicalOn = ({ names }: HostLine, name: string): boolean => includesName(names.slice(0, 1), name);

export const labelOf = (name: string, family: Family | undefined): string =>
  family === 'IPv6' ? `${name} (IPv6)` : name;

/** The lines of a hosts file. An edit keeps all spacing and comments, and `entries` stay as they were read. */
export class HostsLines {
  readonly entries: readonly HostLine[];
  private readonly written: string[];
  private readonly inserted = new Map<number, string[]>();
  private readonly lineEnd: string;
  private readonly byName = new Map<string, HostLine[]>();

  constructor(text: string) {
    this.written = splitLines(text);
    this.lineEnd = /\r?\n/.exec(text)?.[0] ?? '\n';
    this.entries = this.written.flatMap((line, index) => {
      const [, , address = '', names = ''] = PARTS.exec(line) ?? [];
      return isIP(address) ? { index, address, family: familyOf(address), names: names.match(WORD) ?? [] } : [];
    });
    for (const entry of this.entries) {
      for (const name of new Set(entry.names.map(foldName))) {
        const lines = this.byName.get(name) ?? [];
        this.byName.set(name, lines);
        lines.push(entry);
      }
    }
  }

  /** The lines that have the name in any position, in order. */
  linesWith(name: string, family?: Family): HostLine[] {
    return (this.byName.get(foldName(name)) ?? []).filter((line) => !family || line.family === family);
  }

  setAddress({ index }: HostLine, address: string): void {
    const [, lead = '', , names = '', rest = ''] = PARTS.exec(this.written[index] ?? '') ?? [];
    this.written[index] = lead + address + names + rest;
  }

  addNames({ index }: HostLine, added: readonly string[]): void {
    const [, lead = '', address = '', names = '', rest = ''] = PARTS.exec(this.written[index] ?? '') ?? [];
    this.written[index] = lead + [address + names, ...added].join(' ') + rest;
  }

  /** A line goes with its last name. */
  removeNames({ index }: HostLine, removed: readonly string[]): void {
    const [, lead = '', address = '', names = '', rest = ''] = PARTS.exec(this.written[index] ?? '') ?? [];
    const all = Array.from(names.matchAll(SPACED_NAME), ([, space = '', name = '']) => ({ space, name }));
    const kept = all.filter(({ name }) => !includesName(removed, name));
    // The space after the address lines up the columns, so it stays when the first name goes.
    const spaced = kept.map(({ space, name }, at) => (at === 0 ? (all[0]?.space ?? space) : space) + name);
    this.written[index] = kept.length === 0 ? '' : lead + address + spaced.join('') + rest;
  }

  /** By default at the end, where it does not change the name that a reverse lookup of the address gives. */
  insert(address: string, names: readonly string[], before?: HostLine): void {
    const index = before?.index ?? this.written.length;
    this.inserted.set(index, [...(this.inserted.get(index) ?? []), `${address}\t${names.join(' ')}${this.lineEnd}`]);
  }

  toString(): string {
    const lines = [...this.written, ''].flatMap((line, index) => [...(this.inserted.get(index) ?? []), line]);
    return joinLines(lines, this.lineEnd);
  }
}

function readAddresses(text: string): Map<string, string[]> {
  const addresses = new Map<string, string[]>();
  for (const { address, family, names } of new HostsLines(text).entries) {
    for (const label of new Set(names.map((name) => labelOf(foldName(name), family)))) {
      addresses.set(label, [...(addresses.get(label) ?? []), canonicalAddress(address)]);
    }
  }
  return addresses;
}

function writeAddresses(text: string, label: string, addresses: readonly string[]): string {
  const file = new HostsLines(text);
  const [name = '', suffix] = label.split(' ');
  const missing = [...addresses];
  let lastIndex = -1;
  for (const line of file.linesWith(name, suffix === undefined ? 'IPv4' : 'IPv6')) {
    const [next] = missing;
    if (next === undefined || (line.names.length > 1 && !isSameAddress(line.address, next))) {
      file.removeNames(line, [name]);
      continue;
    }
    if (!isSameAddress(line.address, next)) file.setAddress(line, next);
    missing.shift();
    lastIndex = line.index;
  }
  for (const address of missing) {
    const shared = file.entries.find(
      (line) => line.index > lastIndex && isSameAddress(line.address, address) && !includesName(line.names, name),
    );
    if (shared) file.addNames(shared, [name]);
    else file.insert(address, [name]);
    lastIndex = shared?.index ?? Infinity;
  }
  return file.toString();
}

/** The addresses of each name and family, in the order in which a lookup finds them. */
export const hostsFormat = tableFormat('hosts', readAddresses, writeAddresses);
