// Reads unit files and their links. systemctl can say whether a unit is enabled, but under a system root it cannot say
// what an alias stands for, and it has no dry run of `enable` or `disable`.
import { readdir } from 'node:fs/promises';
import { posix } from 'node:path';
import { MAX_LINKS } from '#platform/files/file-view';
import { unlessMissing } from '#shared/problem/file-error';
import { attempt } from '#shared/problem/refusal';
import { readSystemFile, systemFile } from '../disk/system-file';
import { filesOf, type Host } from '../kit/built-in';

/** Where `systemctl enable` makes its links. */
export const OWN_UNITS = '/etc/systemd/system';

/** The first folder that has a unit decides. */
const SEARCH_PATH = [
  '/etc/systemd/system.control',
  '/run/systemd/system.control',
  '/run/systemd/transient',
  '/run/systemd/generator.early',
  OWN_UNITS,
  '/etc/systemd/system.attached',
  '/run/systemd/system',
  '/run/systemd/system.attached',
  '/run/systemd/generator',
  '/usr/local/lib/systemd/system',
  '/lib/systemd/system',
  '/usr/lib/systemd/system',
  '/run/systemd/generator.late',
];

/** The keys of `[Install]` that make one unit start with another, and the ending of the folder for their links. */
const DEPENDENCY_FOLDERS = { WantedBy: 'wants', RequiredBy: 'requires', UpheldBy: 'upholds' };
const IS_DEPENDENCY_FOLDER = /\.(?:wants|requires|upholds)$/;

export interface Unit {
  /** Its real name, which is not that of an alias. */
  readonly name: string;
  /** The units that `Also=` enables and disables with it. */
  readonly also: readonly string[];
  /** The other names that it has while it is enabled. */
  readonly aliases: readonly string[];
  /** The links that `enable` makes to have it started, such as `multi-user.target.wants/web.service`. */
  readonly startLinks: readonly string[];
  readonly defaultInstance?: string;
}

export interface UnitLink {
  /** Relative to `OWN_UNITS`. */
  readonly path: string;
  readonly target: string;
}

const instanceOf = (name: string): string | undefined => /@(.+)\.\w+$/.exec(name)?.[1];
const withInstance = (name: string, instance = ''): string => name.replace('@.', () => `@${instance}.`);
const templateOf = (name: string): string => name.replace(/@.+(?=\.\w+$)/, '@');
export const isTemplate = (name: string): boolean => /@\.\w+$/.test(name);

async function listFolder(folder: string, host: Host): Promise<string[]> {
  const path = await systemFile(host, folder);
  return (await attempt(`list '${path}'`, () => unlessMissing(readdir(path)))) ?? [];
}

/** Where an entry of a folder is on the disk. The entry itself is not followed. */
export const locateEntry = async (path: string, host: Host): Promise<string> =>
  posix.join(await systemFile(host, posix.dirname(path)), posix.basename(path));

const readEntry = async (path: string, host: Host) => filesOf(host).lstat(await locateEntry(path, host));

async function findEntry(name: string, host: Host): Promise<{ path: string; target?: string } | undefined> {
  for (const fileName of new Set([name, templateOf(name)])) {
    for (const path of SEARCH_PATH.map((folder) => `${folder}/${fileName}`)) {
      const node = await readEntry(path, host);
      if (node) return { path, target: node.target && posix.resolve(posix.dirname(path), node.target) };
    }
  }
  return undefined;
}

/** Follows aliases. A link that leads out of the search path is no alias: it keeps its own name. */
async function findUnitFile(name: string, host: Host, links = 0): Promise<{ name: string; path: string } | undefined> {
  const entry = await findEntry(name, host);
  if (!entry || entry.target === '/dev/null' || links > MAX_LINKS) return undefined;
  const { path, target = path } = entry;
  const meant = withInstance(posix.basename(target), instanceOf(name));
  const isAlias = meant !== name && SEARCH_PATH.includes(posix.dirname(target));
  return isAlias ? findUnitFile(meant, host, links + 1) : { name, path };
}

/** In the order in which they apply. Of two with one name, the earlier folder's is used. */
async function listDropIns(name: string, host: Host): Promise<string[]> {
  const paths = new Map<string, string>();
  const folders = [...new Set([name, templateOf(name)])].flatMap((unit) =>
    SEARCH_PATH.map((each) => `${each}/${unit}.d`),
  );
  for (const folder of folders) {
    for (const file of await listFolder(folder, host)) {
      if (file.endsWith('.conf') && !paths.has(file)) paths.set(file, `${folder}/${file}`);
    }
  }
  return [...paths].sort(([one], [other]) => (one < other ? -1 : 1)).map(([, path]) => path);
}

/** The words of each key of `[Install]`. A repeated key adds to them, and an empty one clears them, except for `Also`. */
function parseInstallSections(texts: readonly string[]): Map<string, string[]> {
  const values = new Map<string, string[]>();
  for (const text of texts) {
    let section = '';
    for (const line of text
      .replace(/^[ \t]*[#;].*\r?\n/gm, '')
      .replace(/\\\r?\n/g, ' ')
      .split('\n')) {
      section = /^\s*\[(.*)\]\s*$/.exec(line)?.[1] ?? section;
      const [, key, value = ''] = /^\s*(\w+)\s*=(.*)/.exec(line) ?? [];
      if (section !== 'Install' || key === undefined) continue;
      const words = value.match(/[^\s"']+/g) ?? [];
      values.set(key, words.length === 0 && key !== 'Also' ? [] : [...(values.get(key) ?? []), ...words]);
    }
  }
  return values;
}

/** A file that is masked, or is only a dangling link, counts as empty. */
async function readPart(path: string, host: Host): Promise<string> {
  const node = await filesOf(host).stat(await systemFile(host, path));
  return node?.kind === 'file' ? readSystemFile(host, path) : '';
}

/** Gives nothing for a unit that is masked or has no file, such as an init script. */
export async function readUnit(asked: string, host: Host): Promise<Unit | undefined> {
  const file = await findUnitFile(asked, host);
  if (!file) return undefined;
  const { name } = file;
  const paths = [file.path, ...(await listDropIns(name, host))];
  const install = parseInstallSections(await Promise.all(paths.map((path) => readPart(path, host))));

  const defaultInstance = install.get('DefaultInstance')?.at(-1);
  const fullName = withInstance(name, defaultInstance);
  const specifiers: Record<string, string | undefined> = {
    '%n': fullName,
    '%N': fullName.replace(/\.\w+$/, ''),
    '%p': name.replace(/@.*|\.\w+$/, ''),
    '%i': instanceOf(fullName) ?? '',
  };
  const namesAt = (key: string): string[] =>
    (install.get(key) ?? []).map((word) => word.replace(/%\w/g, (specifier) => specifiers[specifier] ?? specifier));
  return {
    name,
    also: namesAt('Also'),
    aliases: namesAt('Alias').map((alias) => withInstance(alias, instanceOf(name))),
    startLinks: Object.entries(DEPENDENCY_FOLDERS).flatMap(([key, ending]) =>
      namesAt(key).map((wanter) => `${wanter}.${ending}/${fullName}`),
    ),
    defaultInstance,
  };
}

/** The units that `Also=` reaches from this one, directly or not. */
export async function readCompanions(unit: Unit, host: Host): Promise<Unit[]> {
  const units = new Map([[unit.name, unit]]);
  for (const { also } of units.values()) {
    for (const name of also) {
      const found = await readUnit(name, host);
      if (found) units.set(found.name, found);
    }
  }
  return [...units.values()].slice(1);
}

/** All links that `enable` and `disable` work on. */
export async function listLinks(host: Host): Promise<UnitLink[]> {
  const names = await listFolder(OWN_UNITS, host);
  const inside = async (folder: string) =>
    (await listFolder(`${OWN_UNITS}/${folder}`, host)).map((name) => `${folder}/${name}`);
  const nested = await Promise.all(names.filter((name) => IS_DEPENDENCY_FOLDER.test(name)).map(inside));
  const links = await Promise.all(
    [...names, ...nested.flat()].sort().map(async (path) => {
      const target = (await readEntry(`${OWN_UNITS}/${path}`, host))?.target;
      return target === undefined ? [] : [{ path, target }];
    }),
  );
  return links.flat();
}

/** Whether the link has the unit started with another. The links of a template's instances count as the template's. */
export function startsUnit({ path, target }: UnitLink, { name }: Unit): boolean {
  const names = [path, target].map((each) => posix.basename(each));
  return path.includes('/') && names.some((each) => each === name || templateOf(each) === name);
}
