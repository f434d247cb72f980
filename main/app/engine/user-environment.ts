import { delimiter } from 'node:path';
import { isWindows, splitPathList } from '#platform/environment';
import type { SpawnContext } from '#platform/find-executable';
import { loginShellEnvironment } from '#platform/login-shell';
import type { Environment } from '../../engine/context';

/** What a desktop session has in `TERM`, if anything. */
const NO_TERMINAL = new Set([undefined, 'dumb', 'linux']);

/**
 * The environment that the command line would have, however the app was started. The shell only adds to it: what the
 * app was given on purpose stays, and comes first on `PATH`.
 */
export async function loadUserEnvironment({ env, cwd }: SpawnContext): Promise<Environment> {
  if (isWindows || !NO_TERMINAL.has(env.TERM)) return env;
  const shellEnv = await loginShellEnvironment({ env, cwd });
  const shellFolders = splitPathList(shellEnv.PATH);
  const ownFolders = splitPathList(env.PATH).filter((folder) => !shellFolders.includes(folder));
  return { ...shellEnv, ...env, PATH: [...ownFolders, ...shellFolders].join(delimiter) };
}
