// The files that systemd and PHP read after a configuration file, and that therefore overrule it.
import { basename, dirname, join } from 'node:path';
import { Failure } from '#shared/problem/failure';
import { readTextFile } from '../disk/text-file';
import { filesOf, type Host } from '../kit/built-in';

/** In rising order of precedence, for files of the same name. */
const SYSTEMD_PREFIXES = ['usr/lib', 'usr/local/lib', 'run', 'etc'];
const IN_SYSTEMD_FOLDER = /^(.*?)\/(?:(?:usr\/(?:local\/)?)?lib|run|etc)\/(systemd\/.+)$/;
/** In these, a repeated section such as `[Route]` is one more thing, and overrules nothing. */
const NETWORK_FILE = /\.(?:network|netdev|link)(?:\.d\/[^/]+)?$/;

/** The files of these folders that have the ending, and whose names sort after `after`. */
interface DropInSearch {
  readonly folders: readonly string[];
  readonly ending: string;
  readonly after: string;
}

function systemdSearch(path: string): DropInSearch | undefined {
  if (NETWORK_FILE.test(path)) return undefined;
  const isDropIn = dirname(path).endsWith('.d') && path.endsWith('.conf');
  const folder = isDropIn ? dirname(path) : `${path}.d`;
  const [, root = '', rest] = IN_SYSTEMD_FOLDER.exec(folder) ?? [];
  const folders = rest === undefined ? [folder] : SYSTEMD_PREFIXES.map((prefix) => `${root}/${prefix}/${rest}`);
  return { folders, ending: '.conf', after: isDropIn ? basename(path) : '' };
}

function phpSearch(path: string): DropInSearch | undefined {
  const [folder, name] = [dirname(path), basename(path)];
  if (basename(folder) === 'conf.d') return { folders: [folder], ending: '.ini', after: name };
  return name === 'php.ini' ? { folders: [join(folder, 'conf.d')], ending: '.ini', after: '' } : undefined;
}

/** What cannot be read is passed over: a setting should not need more rights than its own file. */
function passOver(error: unknown): undefined {
  if (error instanceof Failure) return undefined;
  throw error;
}

/** The drop-ins that the program reads after the file, from the last to the first. */
export async function* readDropIns(path: string, dialect: string | undefined, host: Host) {
  const search = dialect === 'systemd' ? systemdSearch(path) : dialect === 'php' ? phpSearch(path) : undefined;
  if (!search) return;
  const byName = new Map<string, string>();
  for (const folder of search.folders) {
    for (const name of (await filesOf(host).list(folder).catch(passOver)) ?? []) {
      if (name.endsWith(search.ending) && !name.startsWith('.') && name > search.after)
        byName.set(name, join(folder, name));
    }
  }
  for (const [, dropIn] of [...byName].sort(([left], [right]) => (left < right ? 1 : -1))) {
    const file = await readTextFile(dropIn, host).catch(passOver);
    if (file) yield { path: dropIn, text: file.text };
  }
}
