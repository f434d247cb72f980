import { homedir, hostname, userInfo } from 'node:os';
import { isElevated } from '#resources/platform/elevation';
import type { Machine } from '#shared/ipc/window';

function userName(): string {
  try {
    return userInfo().username;
  } catch {
    // A container may run as an id that has no entry in the user database.
    return process.env.USER ?? `user ${process.getuid?.() ?? ''}`;
  }
}

export const describeMachine = async (): Promise<Machine> => ({
  host: hostname(),
  user: userName(),
  home: homedir(),
  elevated: await isElevated({ env: process.env, cwd: homedir() }),
  platform: process.platform === 'win32' ? 'windows' : process.platform === 'darwin' ? 'macos' : 'linux',
});
