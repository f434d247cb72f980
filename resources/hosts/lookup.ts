// What a lookup of a name in the hosts file gives, by the rules of the GNU C library.
import type { Actual } from '../kit/provider';
import type { HostState } from './host-entry';
import {
  canonicalAddress,
  familyOf,
  isCanonicalOn,
  isSameAddress,
  type Family,
  type HostLine,
  type HostsLines,
} from './hosts-lines';

/** How the system reads its hosts file. */
export interface Resolver {
  readonly path: string;
  /** A lookup gives the addresses of all the lines of a name, and not only of the first: `multi on` in host.conf. */
  readonly readsAllLines: boolean;
  /** A byte-order mark makes the first address invalid. */
  readonly skipsFirstLine: boolean;
  /** An address such as `fe80::1%eth0` is invalid. */
  readonly skipsZones: boolean;
  /** An IPv4 lookup also takes `::1` and `::ffff:a.b.c.d`. */
  readonly mapsToIPv4: boolean;
}

export const wantedFamily = ({ family, address }: HostState): Family | undefined =>
  family ?? (address === undefined ? undefined : familyOf(address));

function whySkipped({ index, address }: HostLine, { skipsFirstLine, skipsZones }: Resolver): string | undefined {
  if (skipsZones && address.includes('%')) return 'its address has a zone';
  return skipsFirstLine && index === 0 ? 'it starts with a byte-order mark' : undefined;
}

const linesRead = (lines: readonly HostLine[], resolver: Resolver): HostLine[] =>
  lines.filter((line) => whySkipped(line, resolver) === undefined);

/** The line that gives the name its address. Of several with that address, it is one that starts with the name. */
export function findLine(file: HostsLines, desired: HostState, resolver: Resolver): HostLine | undefined {
  const all = file.linesWith(desired.name, wantedFamily(desired));
  const read = linesRead(all, resolver);
  const [first] = read;
  if (!first) return all[0];
  return read.find((line) => isCanonicalOn(line, desired.name) && isSameAddress(line.address, first.address)) ?? first;
}

/** The IPv6 line that gives an IPv4 lookup another answer, before the name's own line is reached. */
export function findMappedLine(file: HostsLines, name: string, address: string, resolver: Resolver) {
  if (!resolver.mapsToIPv4 || familyOf(address) === 'IPv6') return undefined;
  for (const line of linesRead(file.linesWith(name), resolver)) {
    const answer = canonicalAddress(line.address)
      .replace(/^::1$/, '127.0.0.1')
      .replace(/^::ffff:(?=.*\.)/, '');
    if (answer === address) return undefined;
    if (line.family === 'IPv6' && familyOf(answer) === 'IPv4') return line;
  }
  return undefined;
}

/** The earlier lines that give an alias another address. Where all lines are read, hosts may share an alias. */
export function findShadows(file: HostsLines, alias: string, own: HostLine, resolver: Resolver): HostLine[] {
  return linesRead(file.linesWith(alias, own.family), resolver).filter(
    (line) =>
      line.index < own.index &&
      !isSameAddress(line.address, own.address) &&
      (!resolver.readsAllLines || isCanonicalOn(line, alias)),
  );
}

function whyNotInEffect(file: HostsLines, desired: HostState, own: HostLine, resolver: Resolver): string | undefined {
  const { name, aliases = [] } = desired;
  const placeOf = ({ index }: HostLine): string => `Line ${index + 1} of '${resolver.path}'`;
  const skipped = whySkipped(own, resolver);
  if (skipped !== undefined) return `${placeOf(own)} is skipped by the resolver: ${skipped}.`;

  const mapped = findMappedLine(file, name, own.address, resolver);
  if (mapped) return `${placeOf(mapped)} comes first, and also answers an IPv4 lookup of '${name}'.`;
  const lines = resolver.readsAllLines ? linesRead(file.linesWith(name, own.family), resolver) : [];
  const second = lines.find(({ address }) => !isSameAddress(address, own.address));
  if (second) return `${placeOf(second)} gives '${name}' a second address, and host.conf has 'multi on'.`;
  for (const alias of aliases) {
    const [shadow] = findShadows(file, alias, own, resolver);
    if (shadow) return `${placeOf(shadow)} comes first, and gives '${alias}' another address.`;
  }
  return undefined;
}

export function lookUp(file: HostsLines, desired: HostState, resolver: Resolver): Actual<HostState> | undefined {
  const own = findLine(file, desired, resolver);
  if (!own) return undefined;
  return {
    family: own.family,
    address: own.address,
    aliases: isCanonicalOn(own, desired.name) ? own.names.slice(1) : [],
    notInEffect: whyNotInEffect(file, desired, own, resolver),
  };
}
