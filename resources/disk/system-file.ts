import { readlink } from 'node:fs/promises';
import { posix } from 'node:path';
import type { Effects, Host } from '../kit/built-in';
import { refusal } from '../kit/refusal';
import { systemPath, systemRootOf } from '../kit/system-root';
import { effectsOnPath } from './effects';
import { readText } from './text-file';

const MOST_LINKS = 40;

/**
 * Where a system database is. Under a system root its symbolic links are followed as the image itself would follow
 * them, so that one which points at `/etc/hosts` never leads to the running system's.
 */
export async function systemFile(host: Host, path: string): Promise<string> {
  if (systemRootOf(host) === undefined) return path;
  const ahead = path.split('/');
  let [reached, links] = ['/', 0];
  for (let name = ahead.shift(); name !== undefined; name = ahead.shift()) {
    const next = posix.join(reached, name);
    const target = next === '/' ? undefined : await readlink(systemPath(host, next)).catch(() => undefined);
    if (target === undefined) {
      reached = next;
      continue;
    }
    if (++links > MOST_LINKS) throw refusal(`The symbolic links of '${systemPath(host, path)}' form a loop.`);
    if (target.startsWith('/')) reached = '/';
    ahead.unshift(...target.split('/'));
  }
  return systemPath(host, reached);
}

/** A database that is missing is an empty one. */
export const readSystemFile = async (host: Host, path: string): Promise<string> =>
  (await readText(await systemFile(host, path))) ?? '';

export const effectsOnSystemFile = async (host: Host, path: string): Promise<Partial<Effects>> =>
  effectsOnPath({ path: await systemFile(host, path) }, 'replace-file', host);

/** For the `whyUnavailable` of a provider. `what` is the part of Linux that it works with. */
export const onlyOnLinux = (what: string, onWindows?: string) => (): string | undefined => {
  if (process.platform === 'linux') return undefined;
  const reason = `It manages ${what}, which this system does not have.`;
  return process.platform === 'win32' && onWindows ? `${reason} ${onWindows}` : reason;
};
