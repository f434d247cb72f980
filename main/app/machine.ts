import { homedir, hostname } from 'node:os';
import { isElevated } from '#platform/elevation';
import { userName } from '#platform/user-name';
import type { Machine } from '#shared/ipc/window';

export const describeMachine = async (): Promise<Machine> => ({
  host: hostname(),
  user: userName(process.env),
  home: homedir(),
  elevated: await isElevated({ env: process.env, cwd: homedir() }),
  platform: process.platform === 'win32' ? 'windows' : process.platform === 'darwin' ? 'macos' : 'linux',
});
