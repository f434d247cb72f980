import { join } from 'node:path';
import { planLink, planRemoval } from '#platform/files/plan-effects';
import { refusal } from '#shared/problem/refusal';
import type { FileEffect } from '#shared/run/change';
import { lacksRightsTo } from '../disk/rights';
import { onlyOnLinux, readSystemFile, systemFile } from '../disk/system-file';
import { planText } from '../disk/text-file';
import { filesOf, type Host } from '../kit/built-in';
import type { Actual, FileProvider } from '../kit/provider';
import type { TimezoneState } from './timezone';

const ZONES = '/usr/share/zoneinfo';
const NAME_FILE = '/etc/timezone';

const locateLink = async (host: Host): Promise<string> => join(await systemFile(host, '/etc'), 'localtime');

async function read(host: Host): Promise<Actual<TimezoneState> | undefined> {
  const node = await filesOf(host).lstat(await locateLink(host));
  if (!node) return undefined;
  if (node.target !== undefined) return { zone: /zoneinfo\/(?:posix\/)?(.+)/.exec(node.target)?.[1] };
  // A copied zone file, unlike a link, does not name its zone, so read the name file.
  return { zone: (await readSystemFile(host, NAME_FILE)).trim() || undefined };
}

async function checkZone(zone: string, host: Host): Promise<void> {
  const files = filesOf(host);
  // An image may not have its zone database yet. The name is then checked against the running system's.
  const hasOwn = (await files.stat(await systemFile(host, ZONES))) !== undefined;
  const node = await files.stat(hasOwn ? await systemFile(host, `${ZONES}/${zone}`) : `${ZONES}/${zone}`);
  const start = node?.kind === 'file' ? (await files.read(node)).subarray(0, 4) : [];
  if (String.fromCharCode(...start) === 'TZif') return;
  throw refusal(`There is no time zone '${zone}' in ${ZONES}.`, 'Check the name, and that tzdata is installed.');
}

async function planZone(zone: string | undefined, host: Host): Promise<FileEffect[]> {
  if (zone === undefined) throw refusal("The system has no time zone, and setting one needs a 'zone'.");
  await checkZone(zone, host);
  const [files, nameFile] = [filesOf(host), await systemFile(host, NAME_FILE)];
  return [
    ...(await planLink(files, await locateLink(host), `${ZONES}/${zone}`)),
    ...((await files.stat(nameFile)) ? await planText(nameFile, `${zone}\n`, host) : []),
  ];
}

export const localTime: FileProvider<TimezoneState> = {
  whyUnavailable: onlyOnLinux("Linux's /etc/localtime"),
  read: (_desired, host) => read(host),

  async planFiles({ desired: { zone, _exist } }, host) {
    if (_exist !== false) return { effects: await planZone(zone, host) };
    const paths = [await locateLink(host), await systemFile(host, NAME_FILE)];
    return { effects: (await Promise.all(paths.map((path) => planRemoval(filesOf(host), path)))).flat() };
  },

  async list(host) {
    const state = await read(host);
    return state?.zone === undefined ? [] : [state];
  },

  needsElevation: async (_desired, host) => lacksRightsTo({ path: await locateLink(host) }, 'replace-link', host),
};
