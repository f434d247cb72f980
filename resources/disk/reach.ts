import { stat } from 'node:fs/promises';
import { dirname, sep } from 'node:path';
import { isWindows } from '#platform/environment';
import { ACCESS_LIST, readExtendedAttributes } from '#platform/files/extended-attributes';
import { cached } from '#shared/value/once';
import { filesOf, type Host } from '../kit/built-in';
import { systemRootOf } from '../kit/system-root';
import { IN_ENGLISH, runTool } from '../kit/tool';
import { resolvePath } from './paths';

const READ = 0o4;
const ENTER = 0o1;

// The layout of an access list: a version, and then a tag, permissions and an id for each entry.
const FIRST_ENTRY = 4;
const ENTRY_BYTES = 8;
const OWNER_TAG = 1;

function listGrantsAll(list: Buffer, right: number): boolean {
  for (let at = FIRST_ENTRY; at < list.length; at += ENTRY_BYTES) {
    if (list.readUInt16LE(at) !== OWNER_TAG && (list.readUInt16LE(at + 2) & right) === 0) return false;
  }
  return true;
}

async function everyoneMay(right: number, path: string, host: Host): Promise<boolean> {
  const forGroupAndOthers = (right << 3) | right;
  if (((await stat(path)).mode & forGroupAndOthers) !== forGroupAndOthers) return false;
  if (process.platform !== 'linux') return true;
  const attributes = await readExtendedAttributes(path);
  if (attributes) return listGrantsAll(Buffer.from(attributes[ACCESS_LIST] ?? '', 'base64'), right);
  // Without the native calls, all that can be learnt is whether there is a list. It may shut someone out.
  const listing = await runTool('ls', ['-ld', '--', path], { ...host, log: () => undefined }, IN_ENGLISH);
  return listing[10] !== '+';
}

/**
 * Gives a test of whether every user can read the file at a real path, by its mode, its access list and those of its
 * folders. In an image, only the image's own folders count. A file that cannot be judged is not reachable.
 */
export async function createReachTest(host: Host): Promise<(path: string) => Promise<boolean>> {
  if (isWindows) {
    // Access lists are not read here. By default, a profile is closed to other users and the rest is open.
    const profiles = (dirname(resolvePath('~', host)) + sep).toLowerCase();
    return (path) => Promise.resolve(!path.toLowerCase().startsWith(profiles));
  }
  const root = await filesOf(host).realPath(systemRootOf(host) ?? '/');
  const answers = new Map<string, Promise<boolean>>();
  const allows = (right: number, path: string): Promise<boolean> =>
    cached(answers, path, async () => {
      if (path === root || path === dirname(path)) return true;
      return (await allows(ENTER, dirname(path))) && everyoneMay(right, path, host).catch(() => false);
    });
  return (path) => allows(READ, path);
}
