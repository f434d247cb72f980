import { join } from 'node:path';
import type { Host } from './built-in';

/** The folder that stands for `/` while an image is being built, if there is one. */
export function systemRootOf({ env }: Host): string | undefined {
  const root = env.DSC_SYSTEM_ROOT;
  return root === '' || root === '/' ? undefined : root;
}

/** Where a system database such as `/etc/hosts` is. A `path` that the user gave never goes through this. */
export const systemPath = (host: Host, path: string): string => join(systemRootOf(host) ?? '/', path);

/** For the `whyUnavailable` of a provider that can only work on the running system. */
export function whyNotUnderRoot(host: Host): string | undefined {
  const root = systemRootOf(host);
  return root && `It works only on the running system, not under the system root '${root}'.`;
}
