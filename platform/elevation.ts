import { isWindows, windowsProgram } from './environment';
import type { SpawnContext } from './find-executable';
import { runProcess } from './run-process';

/** The integrity levels of an elevated administrator and of SYSTEM. Unlike their names, these are never translated. */
const ELEVATED_LEVEL = /\bS-1-16-(12288|16384)\b/;

// Cached: a process's access token never changes.
let hasElevatedToken: Promise<boolean> | undefined;

/** Whether this process runs as root, or on Windows as an elevated administrator. */
export function isElevated({ env, cwd }: SpawnContext): Promise<boolean> {
  if (!isWindows) return Promise.resolve(process.geteuid?.() === 0);
  hasElevatedToken ??= runProcess({ executable: windowsProgram('whoami.exe', env), args: ['/groups'], env, cwd }).then(
    ({ stdout }) => ELEVATED_LEVEL.test(stdout),
    () => false,
  );
  return hasElevatedToken;
}
