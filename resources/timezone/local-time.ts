import { readlink, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { effectsOnPath } from '../disk/effects';
import { withLock } from '../disk/lock';
import { linkStatOf, statOf, withParents } from '../disk/paths';
import { replaceLink } from '../disk/replace-link';
import { onlyOnLinux, readSystemFile, systemFile } from '../disk/system-file';
import { editText, readBytes } from '../disk/text-file';
import type { Host } from '../kit/built-in';
import type { Actual, Provider } from '../kit/provider';
import { attempt, refusal } from '../kit/refusal';
import type { TimezoneState } from './timezone';

const ZONES = '/usr/share/zoneinfo';
const NAME_FILE = '/etc/timezone';

const linkOn = async (host: Host): Promise<string> => join(await systemFile(host, '/etc'), 'localtime');

async function read(host: Host): Promise<Actual<TimezoneState> | undefined> {
  const link = await linkOn(host);
  const stats = await linkStatOf(link);
  if (!stats) return undefined;
  if (stats.isSymbolicLink()) return { zone: /zoneinfo\/(?:posix\/)?(.+)/.exec(await readlink(link))?.[1] };
  // A copy of the zone's file does not say which zone it is.
  return { zone: (await readSystemFile(host, NAME_FILE)).trim() || undefined };
}

async function checkZone(zone: string, host: Host): Promise<void> {
  // An image may get its zone before its database. The running system's then tells a zone from a typing error.
  const hasOwn = (await statOf(await systemFile(host, ZONES))) !== undefined;
  const path = hasOwn ? await systemFile(host, `${ZONES}/${zone}`) : `${ZONES}/${zone}`;
  const stats = await statOf(path);
  const start = stats?.isFile() ? (await readBytes(path, stats)).subarray(0, 4) : [];
  if (String.fromCharCode(...start) === 'TZif') return;
  throw refusal(`There is no time zone '${zone}' in ${ZONES}.`, 'Check the name, and that tzdata is installed.');
}

async function point(link: string, zone: string, host: Host): Promise<void> {
  await replaceLink(link, `${ZONES}/${zone}`);
  const nameFile = await systemFile(host, NAME_FILE);
  if (await statOf(nameFile)) await editText(nameFile, host, () => `${zone}\n`);
}

export const localTime: Provider<TimezoneState> = {
  whyUnavailable: onlyOnLinux("Linux's /etc/localtime"),
  read: (_desired, host) => read(host),

  async plan({ desired: { zone, _exist } }, host) {
    if (_exist === false) return undefined;
    if (zone === undefined) throw refusal("The system has no time zone, and setting one needs a 'zone'.");
    await checkZone(zone, host);
    return undefined;
  },

  async write({ desired: { zone = '' } }, host) {
    const link = await linkOn(host);
    await attempt(`write '${link}'`, () =>
      withParents(link, () => withLock(link, host, () => point(link, zone, host))),
    );
  },

  async remove(_change, host) {
    for (const path of [await linkOn(host), await systemFile(host, NAME_FILE)]) {
      await attempt(`remove '${path}'`, () => rm(path, { force: true }));
    }
  },

  async list(host) {
    const state = await read(host);
    return state?.zone === undefined ? [] : [state];
  },

  async effects(_desired, host) {
    const { paths = [], needsElevation } = await effectsOnPath({ path: await linkOn(host) }, 'replace-link', host);
    return { paths: [...paths, await systemFile(host, NAME_FILE)], needsElevation };
  },
};
