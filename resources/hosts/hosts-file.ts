import { isIP } from 'node:net';
import { join } from 'node:path';
import { isWindows, variableOf } from '#platform/environment';
import { refusal } from '#shared/problem/refusal';
import { partOfSystemFile } from '../disk/part-of-file';
import { TextLines } from '../disk/text-lines';
import { systemRootOf } from '../kit/system-root';
import type { HostState } from './host-entry';

export const familyOf = (address: string): 'IPv4' | 'IPv6' => (address.includes(':') ? 'IPv6' : 'IPv4');

function entriesIn(lines: readonly string[]) {
  return lines.flatMap((line, index) => {
    const [address = '', name, ...aliases] = line.replace(/#.*/, '').trim().split(/\s+/);
    return name !== undefined && isIP(address) ? [{ index, name, family: familyOf(address), address, aliases }] : [];
  });
}

function entriesFor(lines: readonly string[], { name, address, family = address && familyOf(address) }: Wanted) {
  return entriesIn(lines).filter(
    (entry) => entry.name.toLowerCase() === name.toLowerCase() && (!family || entry.family === family),
  );
}
type Wanted = Pick<HostState, 'name' | 'address'> & { readonly family?: string };

function change(text: string, desired: HostState): string {
  const file = new TextLines(text);
  const { lines } = file;
  const found = entriesFor(lines, desired);
  const drop = (entries: typeof found): string => {
    for (const { index } of entries.toReversed()) file.splice(index, 1);
    return file.toString();
  };
  if (desired._exist === false) return drop(found);

  const [first, ...later] = found;
  const { address = first?.address, aliases = first?.aliases ?? [] } = desired;
  if (address === undefined)
    throw refusal(`There is no entry for '${desired.name}', and a new one needs an 'address'.`);
  const line = `${address}\t${[desired.name, ...aliases].join(' ')}`;
  if (first) file.replace(first.index, line + (/\s*#.*/.exec(lines[first.index] ?? '')?.[0] ?? ''));
  else file.splice(lines.length, 0, [line]);
  return drop(address === first?.address ? [] : later);
}

export const hostsFile = partOfSystemFile<HostState>({
  pathOn(host) {
    if (!isWindows) return '/etc/hosts';
    const windows = systemRootOf(host) === undefined ? variableOf(host.env, 'SystemRoot') : undefined;
    return join(windows ?? '/Windows', 'System32/drivers/etc/hosts');
  },
  find(text, desired) {
    const [entry] = entriesFor(new TextLines(text).lines, desired);
    return entry && { family: entry.family, address: entry.address, aliases: entry.aliases };
  },
  change,
  entries(text) {
    const firsts = new Map<string, HostState>();
    for (const { index: _index, ...entry } of entriesIn(new TextLines(text).lines)) {
      const identity = `${entry.family} ${entry.name.toLowerCase()}`;
      if (!firsts.has(identity)) firsts.set(identity, entry);
    }
    return [...firsts.values()];
  },
});
