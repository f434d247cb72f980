import { join } from 'node:path';
import { isWindows, variableOf } from '#platform/environment';
import { refusal } from '#shared/problem/refusal';
import { lacksRightsToSystemFile } from '../disk/system-file';
import { hasByteOrderMark, planTableEdit, readSystemTable, splitLines, whyUnreadable } from '../disk/system-table';
import type { Host } from '../kit/built-in';
import type { Actual, FileProvider } from '../kit/provider';
import { systemRootOf } from '../kit/system-root';
import { editEntry, findLosses } from './edit-entry';
import type { HostState } from './host-entry';
import { foldName, hostsFormat, HostsLines, includesName, labelOf } from './hosts-lines';
import { findLine, lookUp, type Resolver } from './lookup';

const isLinux = process.platform === 'linux';

function locateHosts(host: Host): string {
  if (!isWindows) return '/etc/hosts';
  const windows = systemRootOf(host) === undefined ? variableOf(host.env, 'SystemRoot') : undefined;
  return join(windows ?? '/Windows', 'System32/drivers/etc/hosts');
}

async function readMulti(host: Host): Promise<boolean> {
  const { text } = await readSystemTable(host, '/etc/host.conf');
  return [...text.matchAll(/^[ \t]*multi[ \t]+(on|off)/gim)].at(-1)?.[1]?.toLowerCase() === 'on';
}

/** The source `resolve` is systemd-resolved, which reads the hosts file too. */
async function whyNotConsulted(host: Host): Promise<string | undefined> {
  const { path, text } = await readSystemTable(host, '/etc/nsswitch.conf');
  const lines = splitLines(text);
  const index = lines.findLastIndex((line) => /^\s*hosts\s*:/.test(line));
  if (index === -1 || /^[^#]*\b(?:files|resolve)\b/.test(lines[index] ?? '')) return undefined;
  return `Line ${index + 1} of '${path}' does not list 'files', so no lookup reads the hosts file.`;
}

async function readHosts(host: Host) {
  const table = await readSystemTable(host, locateHosts(host));
  const resolver: Resolver = {
    path: table.path,
    readsAllLines: isLinux && (await readMulti(host)),
    skipsFirstLine: !isWindows && hasByteOrderMark(table),
    skipsZones: isLinux,
    mapsToIPv4: isLinux,
  };
  const whyIgnored = isLinux ? (whyUnreadable(table) ?? (await whyNotConsulted(host))) : undefined;
  return { table, resolver, whyIgnored, file: new HostsLines(table.text) };
}

export const hostsFile: FileProvider<HostState> = {
  async read(desired, host) {
    const { file, resolver, whyIgnored } = await readHosts(host);
    const state = lookUp(file, desired, resolver);
    return state && { ...state, notInEffect: whyIgnored ?? state.notInEffect };
  },

  async planFiles({ desired }, host) {
    const { table, file, resolver, whyIgnored } = await readHosts(host);
    const text = editEntry(table.text, desired, resolver);
    const edited = new HostsLines(text);
    // The mark stays, unless it would hide this entry or a line that has moved up.
    const top = edited.entries.find(({ index }) => index === 0);
    const dropsByteOrderMark =
      resolver.skipsFirstLine &&
      top !== undefined &&
      (includesName(top.names, desired.name) || splitLines(text)[0] !== splitLines(table.text)[0]);

    const state = lookUp(edited, desired, dropsByteOrderMark ? { ...resolver, skipsFirstLine: false } : resolver);
    const obstacle = state && (whyIgnored ?? state.notInEffect);
    if (obstacle !== undefined) throw refusal(`The entry for '${desired.name}' would have no effect. ${obstacle}`);
    const written = await planTableEdit(table, { text, format: hostsFormat, dropsByteOrderMark }, host);
    return {
      state,
      effects: [...written, ...findLosses(file, edited, desired.name, findLine(file, desired, resolver))],
    };
  },

  async list(host) {
    const { file, resolver } = await readHosts(host);
    const states: Actual<HostState>[] = [];
    const covered = new Set<string>();
    for (const { names, family } of file.entries) {
      const keyOf = (name: string): string => labelOf(foldName(name), family);
      // A name that is not exported as an alias, such as one on a second line, gets an entry of its own.
      for (const name of names) {
        if (covered.has(keyOf(name))) continue;
        covered.add(keyOf(name));
        const { address, aliases = [], notInEffect } = lookUp(file, { name, family }, resolver) ?? {};
        if (notInEffect !== undefined) {
          host.log('warn', `The entry for '${name}' is left out. ${notInEffect}`);
          continue;
        }
        const hasShadowedAlias = lookUp(file, { name, family, aliases }, resolver)?.notInEffect !== undefined;
        states.push({ name, family, address, aliases: hasShadowedAlias ? undefined : aliases });
        if (!hasShadowedAlias) for (const alias of aliases) covered.add(keyOf(alias));
      }
    }
    return states;
  },

  needsElevation: (_desired, host) => lacksRightsToSystemFile(host, locateHosts(host)),
};
