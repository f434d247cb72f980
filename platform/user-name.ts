import { userInfo } from 'node:os';
import type { Environment } from './environment';

/** The name of the user that this process runs as. */
export function userName(env: Environment): string {
  try {
    return userInfo().username;
  } catch {
    // A container may run as an id that has no entry in the user database.
    return env.USER ?? `user ${process.getuid?.() ?? ''}`;
  }
}
