// What dpkg has installed, and what apt can offer. Nothing here changes the machine or needs root.
import { stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { once } from '#shared/value/once';
import { readText } from '../disk/text-file';
import type { Host } from '../kit/built-in';
import { IN_ENGLISH, runTool } from '../kit/tool';

/**
 * Keeps a query from writing. apt saves its caches only if it can write to the folder of `pkgcache`, and Debian's
 * policy promises that this one is never there. It still reads the cache of the package lists.
 */
export const READ_ONLY = ['-o', 'Dir::Cache::pkgcache=/nonexistent/pkgcache.bin', '-o', 'Dir::Log::Planner=/dev/null'];
/** Keeps apt from trying an unknown name as a regular expression. */
export const NO_REGEX = ['-o', 'APT::Cmd::Pattern-Only=true'];

const SETTINGS = {
  status: 'Dir::State::status/f',
  marks: 'Dir::State::extended_states/f',
  lists: 'Dir::State::lists/d',
  architecture: 'APT::Architecture',
};
type Settings = Record<keyof typeof SETTINGS, string>;

const FIELDS = ['Package', 'Architecture', 'Version', 'Status', 'Provides'];
const NO_FILES = ['not-installed', 'config-files'];
const CONFIGURED = ['installed', 'triggers-pending', 'triggers-awaited'];

/** A package that has files on the machine, beyond its configuration. */
export interface InstalledPackage {
  /** As apt writes it: the name, with `:architecture` only if that is foreign. */
  readonly id: string;
  readonly version: string;
  /** dpkg's own word, such as `installed` or `half-configured`. */
  readonly status: string;
  readonly isConfigured: boolean;
  readonly isHeld: boolean;
  /** It was installed as a dependency. */
  readonly isAutomatic: boolean;
  readonly provides: readonly string[];
}

export interface AptDatabase {
  readonly packages: ReadonlyMap<string, InstalledPackage>;
  /** The id for a name that may have an architecture. */
  idOf(name: string): string;
  /** The suites of each installed package, by id. Slow, so it is read only on demand. */
  readSources(): Promise<ReadonlyMap<string, string>>;
}

/** What apt can install under one name. A virtual package has no candidate and no versions. */
export interface Offer {
  readonly candidate?: string;
  readonly versions: readonly string[];
}

export const withoutArchitecture = (name: string): string => name.replace(/:.*/, '');

interface RunCache {
  readonly settings: Promise<Settings>;
  latest?: { readonly stamp: string; readonly database: Promise<AptDatabase> };
}

/** Keyed by the run's abort signal, which identifies the run. */
const caches = new WeakMap<AbortSignal, RunCache>();

function cacheOf(host: Host): RunCache {
  const cache = caches.get(host.signal) ?? { settings: readSettings(host) };
  caches.set(host.signal, cache);
  return cache;
}

async function readSettings(host: Host): Promise<Settings> {
  const script = await runTool('apt-config', ['shell', ...Object.entries(SETTINGS).flat()], host);
  const valueOf = (name: keyof Settings): string =>
    new RegExp(`^${name}='(.*)'$`, 'm').exec(script)?.[1]?.replaceAll("'\\''", "'") ?? '';
  return {
    status: valueOf('status'),
    marks: valueOf('marks'),
    lists: valueOf('lists'),
    architecture: valueOf('architecture'),
  };
}

export const locateStatusFile = async (host: Host): Promise<string> => (await cacheOf(host).settings).status;

/** Reads apt's state file directly, as `apt-mark` takes about a second. */
async function readAutomaticNames(path: string, host: Host): Promise<string[]> {
  const records = (await readText(path, host))?.split('\n\n') ?? [];
  const fieldOf = (record: string, name: string) => new RegExp(`^${name}: (\\S+)`, 'm').exec(record)?.[1];
  return records
    .filter((record) => fieldOf(record, 'Auto-Installed') === '1')
    .map((record) => `${fieldOf(record, 'Package')}:${fieldOf(record, 'Architecture') ?? 'native'}`);
}

async function load({ status: statusFile, marks, architecture }: Settings, host: Host): Promise<AptDatabase> {
  const idOf = (name: string): string => name.replace(new RegExp(`:(?:${architecture}|all|any|native)$`), '');
  const format = `--showformat=${FIELDS.map((field) => `\${${field}}`).join('\t')}\n`;
  const table = await runTool('dpkg-query', [`--admindir=${dirname(statusFile)}`, '--show', format], host, IN_ENGLISH);
  const automatic = new Set((await readAutomaticNames(marks, host)).map(idOf));

  const packages = new Map<string, InstalledPackage>();
  for (const row of table.split('\n').filter(Boolean)) {
    const [name, itsArchitecture, version = '', words = '', provides = ''] = row.split('\t');
    const [selection, , status = ''] = words.split(' ');
    if (NO_FILES.includes(status)) continue;
    const id = idOf(`${name}:${itsArchitecture}`);
    packages.set(id, {
      id,
      version,
      status,
      isConfigured: CONFIGURED.includes(status),
      isHeld: selection === 'hold',
      isAutomatic: automatic.has(id),
      provides: provides.split(', ').map((each) => each.replace(/ .*/, '')),
    });
  }

  const readSources = once(async () => {
    const listing = await runTool('apt', ['list', '--installed', ...READ_ONLY], host, IN_ENGLISH);
    const rows = listing.matchAll(/^([^\s/]+)\/(\S*) \S+ (\S+)/gm);
    return new Map(Array.from(rows, ([, name, source = '', its]) => [idOf(`${name}:${its}`), source]));
  });
  return { packages, idOf, readSources };
}

/** The instances of a run share one reading, for as long as the files behind it stay the same. */
export async function readDatabase(host: Host): Promise<AptDatabase> {
  const cache = cacheOf(host);
  const settings = await cache.settings;
  const paths = [settings.status, join(dirname(settings.status), 'updates'), settings.marks, settings.lists];
  const stats = await Promise.all(paths.map((path) => stat(path).catch(() => undefined)));
  const stamp = stats.map((each) => `${each?.ino} ${each?.size} ${each?.ctimeMs}`).join();
  if (cache.latest?.stamp !== stamp) cache.latest = { stamp, database: load(settings, host) };
  return cache.latest.database;
}

/** By id. A name that apt does not know has no entry. */
export async function readOffers(names: readonly string[], host: Host): Promise<Map<string, Offer>> {
  const text = await runTool('apt-cache', ['policy', ...READ_ONLY, ...NO_REGEX, '--', ...names], host, IN_ENGLISH);
  const offers = new Map<string, Offer>();
  for (const [, id = '', body = ''] of text.matchAll(/^(\S+):\n((?: .*\n)*)/gm)) {
    // A version whose only source is a path, that of dpkg's status file, cannot be downloaded.
    const versions = Array.from(
      body.matchAll(/^ [ *]{3} (\S+) -?\d+.*\n +-?\d+ [^/]/gm),
      ([, version = '']) => version,
    );
    offers.set(id, { candidate: /^ +Candidate: (\d\S*)/m.exec(body)?.[1], versions });
  }
  return offers;
}

/** The installed package that apt means by a name. Without an architecture, that is the native one if any exists. */
export async function findInstalled(
  name: string,
  database: AptDatabase,
  host: Host,
): Promise<InstalledPackage | undefined> {
  const { packages } = database;
  const exact = packages.get(database.idOf(name));
  if (exact || ![...packages.keys()].some((id) => withoutArchitecture(id) === name)) return exact;
  const [meant = name] = (await readOffers([name], host)).keys();
  return packages.get(meant);
}

/** Whether apt knows the name only as one that other packages provide. */
export async function isVirtual(id: string, host: Host): Promise<boolean> {
  const offer = (await readOffers([id], host)).get(id);
  return offer !== undefined && offer.candidate === undefined;
}

/** An installed package that provides the name, if that is virtual. */
export async function findProvider(
  name: string,
  database: AptDatabase,
  host: Host,
): Promise<InstalledPackage | undefined> {
  const id = database.idOf(name);
  const provider = [...database.packages.values()].find(
    ({ provides, isConfigured }) => isConfigured && provides.includes(id),
  );
  return provider && (await isVirtual(id, host)) ? provider : undefined;
}

/** The ids of all packages that provide the name, whether they are installed or not. */
export async function readProviders(name: string, host: Host): Promise<string[]> {
  const text = await runTool('apt-cache', ['showpkg', ...READ_ONLY, ...NO_REGEX, '--', name], host, IN_ENGLISH);
  return text.split(/^Reverse Provides: *\n/m)[1]?.match(/^\S+/gm) ?? [];
}
