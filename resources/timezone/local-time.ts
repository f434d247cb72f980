import { join, relative } from 'node:path';
import { planLink, planRemoval } from '#platform/files/plan-effects';
import { Failure } from '#shared/problem/failure';
import { refusal } from '#shared/problem/refusal';
import { isWorldReadable, type FileEffect, type FileNode } from '#shared/run/change';
import { lacksRightsTo } from '../disk/rights';
import { onlyOnLinux, readSystemFile, systemFile } from '../disk/system-file';
import { planText, sameBytes } from '../disk/text-file';
import { filesOf, type Host } from '../kit/built-in';
import type { Actual, FileProvider } from '../kit/provider';
import type { TimezoneState } from './timezone';

const ZONES = '/usr/share/zoneinfo';
const LOCAL_TIME = '/etc/localtime';
const NAME_FILE = '/etc/timezone';
const ZONE_IN_PATH = /zoneinfo\/+(?:posix\/)?(.+)/;
/** The first word of the name file that is not in a comment. */
const RECORDED_NAME = /(?<=^[ \t]*)[^\s#]+/m;

export const ZONE_NAME = /^[A-Za-z][\w+-]*(?:\/[\w+-]+)*$/;

interface ZoneFile {
  /** With every link followed. */
  readonly path: string;
  readonly node: FileNode;
  readonly bytes: Uint8Array;
}

const locateLink = async (host: Host): Promise<string> => join(await systemFile(host, '/etc'), 'localtime');

/** Where a path of the system leads. An image that has no zone database yet borrows the running system's. */
async function follow(pathOnSystem: string, host: Host): Promise<string> {
  const files = filesOf(host);
  const [path, zones] = [await systemFile(host, pathOnSystem), await systemFile(host, ZONES)];
  const isBorrowed = path.startsWith(`${zones}/`) && !(await files.stat(zones));
  return files.realPath(isBorrowed ? join(ZONES, relative(zones, path)) : path);
}

/** Gives nothing for a path that leads nowhere, round in a loop, or to anything but a time zone. */
async function readZoneFile(pathOnSystem: string, host: Host): Promise<ZoneFile | undefined> {
  const path = await follow(pathOnSystem, host).catch((error: unknown) => {
    if (!(error instanceof Failure) || error.kind !== 'failed') throw error;
    return undefined;
  });
  const node = path === undefined ? undefined : await filesOf(host).stat(path);
  if (path === undefined || node?.kind !== 'file') return undefined;
  const bytes = await filesOf(host).read(node);
  return String.fromCharCode(...bytes.subarray(0, 4)) === 'TZif' ? { path, node, bytes } : undefined;
}

const readZone = async (zone: string | undefined, host: Host): Promise<ZoneFile | undefined> =>
  zone !== undefined && ZONE_NAME.test(zone) ? readZoneFile(`${ZONES}/${zone}`, host) : undefined;

/** An alias, such as `UTC` for `Etc/UTC`, is a symbolic link on Debian and a hard link on Red Hat. */
async function isSameZone(left: string | undefined, right: string | undefined, host: Host): Promise<boolean> {
  if (left === right) return true;
  const [one, other] = [await readZone(left, host), await readZone(right, host)];
  if (!one || !other) return false;
  return one.path === other.path || ((one.node.onDisk?.hardLinks ?? 1) > 1 && sameBytes(one.bytes, other.bytes));
}

const readRecordedName = async (host: Host): Promise<string | undefined> =>
  RECORDED_NAME.exec(await readSystemFile(host, NAME_FILE))?.[0];

/** The zone that /etc/localtime gives to programs, in the spelling of `asked` if it is that zone. */
async function readLocalTime(node: FileNode, asked: string | undefined, host: Host): Promise<Actual<TimezoneState>> {
  const [path, file] = [await locateLink(host), await readZoneFile(LOCAL_TIME, host)];
  const linked = node.target && (ZONE_IN_PATH.exec(node.target) ?? ZONE_IN_PATH.exec(file?.path ?? ''))?.[1];
  if (!file) return { zone: linked, notInEffect: `'${path}' does not lead to a time zone, so programs use UTC.` };

  // A copy does not name its zone, so the names that it may have are tried.
  const named = linked ?? (await readRecordedName(host));
  const mayBeAsked = linked === undefined || (await isSameZone(linked, asked, host));
  for (const zone of mayBeAsked ? [asked, named] : [named]) {
    const known = await readZone(zone, host);
    // A system without a database has nothing to check the name against.
    if (known ? !sameBytes(known.bytes, file.bytes) : zone === undefined || zone !== named) continue;
    const isPrivate = !isWorldReadable(file.node);
    return { zone, notInEffect: isPrivate ? `Not every user can read '${path}', so the others get UTC.` : undefined };
  }
  if ((named ?? asked) === undefined) return {};
  return { notInEffect: `The content of '${path}' is not that of the zone '${named ?? asked}'.` };
}

async function read(asked: string | undefined, host: Host): Promise<Actual<TimezoneState> | undefined> {
  const node = await filesOf(host).lstat(await locateLink(host));
  if (!node) return undefined;
  const state = await readLocalTime(node, asked, host);
  const nameFile = await systemFile(host, NAME_FILE);
  if (state.notInEffect !== undefined || state.zone === undefined || !(await filesOf(host).stat(nameFile)))
    return state;
  if (await isSameZone(await readRecordedName(host), state.zone, host)) return state;
  return { ...state, notInEffect: `'${nameFile}' does not name this zone, and some programs go by that file.` };
}

async function planNameFile(zone: string, host: Host): Promise<FileEffect[]> {
  const path = await systemFile(host, NAME_FILE);
  if (!(await filesOf(host).stat(path))) return [];
  const text = await readSystemFile(host, NAME_FILE);
  return planText(path, RECORDED_NAME.test(text) ? text.replace(RECORDED_NAME, zone) : `${zone}\n${text}`, host);
}

async function planZone(zone: string | undefined, host: Host): Promise<FileEffect[]> {
  if (zone === undefined) throw refusal("The system has no time zone, and setting one needs a 'zone'.");
  const file = await readZone(zone, host);
  if (!file) {
    throw refusal(`There is no time zone '${zone}' in ${ZONES}.`, 'Check the name, and that tzdata is installed.');
  }
  if (!isWorldReadable(file.node))
    throw refusal(`Not every user can read '${file.path}', so the others would get UTC.`);
  const link = await locateLink(host);
  const isLinked = (await readZoneFile(LOCAL_TIME, host))?.path === file.path;
  const linking = isLinked ? [] : await planLink(filesOf(host), link, `${ZONES}/${zone}`);
  return [...linking, ...(await planNameFile(zone, host))];
}

export const localTime: FileProvider<TimezoneState> = {
  whyUnavailable: onlyOnLinux("Linux's /etc/localtime"),
  read: ({ zone }, host) => read(zone, host),

  async planFiles({ desired: { zone, _exist }, actual }, host) {
    if (_exist !== false) return { effects: await planZone(zone ?? actual?.zone, host) };
    const paths = [await locateLink(host), await systemFile(host, NAME_FILE)];
    return { effects: (await Promise.all(paths.map((path) => planRemoval(filesOf(host), path)))).flat() };
  },

  async list(host) {
    const node = await filesOf(host).lstat(await locateLink(host));
    const { zone, notInEffect } = node ? await readLocalTime(node, undefined, host) : {};
    if (notInEffect !== undefined) host.log('warn', `The time zone is left out. ${notInEffect}`);
    return zone === undefined || notInEffect !== undefined ? [] : [{ zone }];
  },

  needsElevation: async (_desired, host) => lacksRightsTo({ path: await locateLink(host) }, 'replace-link', host),
};
