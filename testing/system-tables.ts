import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import type { BuiltIn } from '#resources/kit/built-in';
import { itemEffectsOf } from '#shared/run/change';
import { describeItem } from '#shared/render/plan-notes';
import { toMap, toPlain } from '#shared/value/plain';
import type { Folder } from './folder';

/** A type that is called directly under the system root `image`, for tables of cases that are too many to spawn. */
export function inImage(builtIn: BuiltIn, folder: Folder) {
  const logged: string[] = [];
  const host = {
    env: { DSC_SYSTEM_ROOT: folder.path('image') },
    cwd: folder.root,
    signal: new AbortController().signal,
    log: (_level, text) => logged.push(text),
  };
  return {
    logged,
    get: async (input: object) => toPlain(await builtIn.get(toMap(input), host)),
    passes: async (input: object) => (await builtIn.test(toMap(input), host)).inDesiredState,
    export: async () => toPlain(await builtIn.export(undefined, host)),
    plan: (input: object) => builtIn.plan(toMap(input), host),
    /** Gives the items of the plan, as it shows them. The kit fails the set if a test would not pass afterwards. */
    async set(input: object) {
      const change = await builtIn.plan(toMap(input), host);
      if (change.action !== 'none') await builtIn.apply(change, toMap(input), host);
      return itemEffectsOf(change).map((item) => `${item.action} ${describeItem(item)}`);
    },
    /** A file of the image, with a character for each byte. */
    bytesOf: (path: string) => readFile(folder.path('image', path), 'latin1'),
    write: (path: string, bytes: string) => folder.write(`image/${path}`, Buffer.from(bytes, 'latin1')),
  };
}

/** The UTF-8 byte-order mark, with a character for each byte. */
export const BOM = '\xef\xbb\xbf';

/**
 * Runs a shell script that sees these paths of the image in place of the system's. It has its own mounts, processes
 * and /run, and no network. Only root can do this.
 */
export async function runOnImage(folder: Folder, paths: readonly string[], script: string, ...args: string[]) {
  const mounts = paths.map((path) => `mount --bind "$PWD/image/${path}" "/${path}"`);
  const whole = ['set -e', 'mount -t tmpfs private /run', ...mounts, 'set +e', script].join('\n');
  const words = ['--mount', '--net', '--pid', '--fork', '--kill-child', 'sh', '-c', whole, 'sh', ...args];
  const env = { PATH: '/usr/sbin:/usr/bin:/sbin:/bin', LC_ALL: 'C' };
  return (
    await promisify(execFile)('unshare', words, { cwd: folder.root, env, timeout: 60_000, killSignal: 'SIGKILL' })
  ).stdout;
}
