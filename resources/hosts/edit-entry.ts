import { refusal } from '#shared/problem/refusal';
import type { ItemEffect } from '#shared/run/change';
import { readableText } from '#shared/text/stray-bytes';
import type { HostState } from './host-entry';
import {
  canonicalAddress,
  familyOf,
  foldName,
  HostsLines,
  includesName,
  isCanonicalOn,
  isSameAddress,
  type HostLine,
} from './hosts-lines';
import { findLine, findMappedLine, findShadows, wantedFamily, type Resolver } from './lookup';

/** Takes the name off a line. The aliases that the document lists go too, if the line is the name's own. */
function leave(file: HostsLines, line: HostLine, { name, aliases = [] }: HostState): void {
  file.removeNames(line, isCanonicalOn(line, name) ? [name, ...aliases] : [name]);
}

/** The line that can hold the entry without giving another name a new address. */
function chooseLine(lines: readonly HostLine[], address: string, { name, aliases }: HostState): HostLine | undefined {
  const atAddress = lines.filter((line) => isSameAddress(line.address, address));
  return (
    atAddress.find((line) => isCanonicalOn(line, name)) ??
    (aliases?.length ? undefined : atAddress[0]) ??
    lines.find(
      (line) => isCanonicalOn(line, name) && line.names.every((each) => includesName([name, ...(aliases ?? [])], each)),
    )
  );
}

function placeEntry(file: HostsLines, desired: HostState, resolver: Resolver): void {
  const { name, aliases } = desired;
  const current = findLine(file, desired, resolver);
  const address = desired.address ?? current?.address;
  if (address === undefined) throw refusal(`There is no entry for '${name}', and a new one needs an 'address'.`);
  const lines = file.linesWith(name, familyOf(address));
  const mapped = findMappedLine(file, name, address, resolver);
  const own = chooseLine(
    lines.filter(({ index }) => index < (mapped?.index ?? Infinity)),
    address,
    desired,
  );

  const staysInPlace = own !== undefined && own === current && isSameAddress(own.address, address);
  const others = staysInPlace && !resolver.readsAllLines ? [] : lines.filter((line) => line !== own);
  for (const line of others) if (!isSameAddress(line.address, address) || !own) leave(file, line, desired);

  const names = [name, ...(aliases ?? [])].filter((each, at, all) => !includesName(all.slice(0, at), each));
  if (!own) {
    file.insert(address, names, mapped);
    return;
  }
  if (!isSameAddress(own.address, address)) file.setAddress(own, address);
  if (aliases && isCanonicalOn(own, name)) {
    const unlisted = own.names.filter((each) => !includesName(names, each));
    const missing = names.filter((each) => !includesName(own.names, each));
    file.removeNames(own, unlisted);
    file.addNames(own, missing);
  }
}

/** The text with the entry as desired, or without it. Every other name keeps its address, unless `aliases` drops it. */
export function editEntry(text: string, desired: HostState, resolver: Resolver): string {
  const file = new HostsLines(text);
  if (desired._exist === false) {
    for (const line of file.linesWith(desired.name, wantedFamily(desired))) leave(file, line, desired);
    return file.toString();
  }
  placeEntry(file, desired, resolver);
  if (!desired.aliases?.length) return file.toString();

  // Which lines shadow an alias is known only once the entry has its place.
  const placed = new HostsLines(file.toString());
  const asRead = { ...resolver, skipsFirstLine: false };
  const own = findLine(placed, desired, asRead);
  for (const alias of desired.aliases) {
    for (const line of own ? findShadows(placed, alias, own, asRead) : []) placed.removeNames(line, [alias]);
  }
  return placed.toString();
}

/** Each name that no longer has an address which it had. `shown` is the line that the entry's state shows already. */
export function findLosses(before: HostsLines, after: HostsLines, name: string, shown?: HostLine): ItemEffect[] {
  const losses = new Map<string, ItemEffect>();
  for (const line of before.entries) {
    const { address } = line;
    for (const each of line.names) {
      if (line === shown && foldName(each) === foldName(name)) continue;
      if (after.linesWith(each).some((kept) => kept.address === address || isSameAddress(kept.address, address)))
        continue;
      const item = { kind: 'item', action: 'delete', noun: 'host name', name: readableText(each) } as const;
      losses.set(`${foldName(each)} ${canonicalAddress(address)}`, { ...item, before: address });
    }
  }
  return [...losses.values()];
}
