import { posix } from 'node:path';
import { MAX_LINKS } from '#platform/files/file-view';
import { refusal } from '#shared/problem/refusal';
import { filesOf, type Host } from '../kit/built-in';
import { systemPath, systemRootOf } from '../kit/system-root';
import { lacksRightsTo } from './rights';
import { readText } from './text-file';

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
    const node =
      next === '/'
        ? undefined
        : await filesOf(host)
            .lstat(systemPath(host, next))
            .catch(() => undefined);
    const target = node?.target;
    if (target === undefined) {
      reached = next;
      continue;
    }
    if (++links > MAX_LINKS) throw refusal(`The symbolic links of '${systemPath(host, path)}' form a loop.`);
    if (target.startsWith('/')) reached = '/';
    ahead.unshift(...target.split('/'));
  }
  return systemPath(host, reached);
}

/** Reads a system database. A missing file is treated as empty. */
export const readSystemFile = async (host: Host, path: string): Promise<string> =>
  (await readText(await systemFile(host, path), host)) ?? '';

export const lacksRightsToSystemFile = async (host: Host, path: string): Promise<boolean> =>
  lacksRightsTo({ path: await systemFile(host, path) }, 'replace-file', host);

/** For the `whyUnavailable` of a provider. `what` is the part of Linux that it works with. */
export const onlyOnLinux = (what: string, onWindows?: string) => (): string | undefined => {
  if (process.platform === 'linux') return undefined;
  const reason = `It manages ${what}, which this system does not have.`;
  return process.platform === 'win32' && onWindows ? `${reason} ${onWindows}` : reason;
};
