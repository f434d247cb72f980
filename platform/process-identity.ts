import { readFileSync } from 'node:fs';
import { errorCode } from '#shared/problem/failure';
import { isWindows, windowsProgram } from './environment';
import type { SpawnContext } from './find-executable';
import { livingProcesses } from './process-tree';
import { runProcess } from './run-process';

/** Identifies a process uniquely. The PID alone does not, as the system reuses PIDs. */
export interface ProcessIdentity {
  readonly pid: number;
  /** On Linux, the boot ID and the process's start time. Elsewhere, a time at which it was alive. */
  readonly stamp: string;
}

const isLinux = process.platform === 'linux';
const CLOCK_SLACK_MS = 2000;
/** The index of `starttime` in /proc/PID/stat, counted from the state field, which follows the program's name. */
const START_TIME_FIELD = 19;

function linuxStamp(pid: number): string | undefined {
  try {
    const status = readFileSync(`/proc/${pid}/stat`, 'latin1');
    const fields = status.slice(status.lastIndexOf(')') + 2).split(' ');
    // A zombie counts as ended: in a container it may never be reaped.
    if (fields[0] === 'Z') return 'ended';
    return `${readFileSync('/proc/sys/kernel/random/boot_id', 'latin1').slice(0, 8)}${fields[START_TIME_FIELD]}`;
  } catch {
    return undefined;
  }
}

/** Starts no process, so that taking a free lock stays cheap. */
export const identityOf = (pid: number): ProcessIdentity => ({
  pid,
  stamp: isLinux ? (linuxStamp(pid) ?? 'unknown') : String(Date.now()),
});

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** NaN if the start time cannot be read. */
async function readStartTime(pid: number, { env, cwd }: SpawnContext): Promise<number> {
  const program = isWindows
    ? {
        executable: windowsProgram('WindowsPowerShell\\v1.0\\powershell.exe', env),
        args: ['-NoProfile', '-Command', `(Get-Process -Id ${pid}).StartTime.ToString('o')`],
        env,
      }
    : { executable: '/bin/ps', args: ['-olstart=', `-p${pid}`], env: { LC_ALL: 'C' } };
  const result = await runProcess({ ...program, cwd }).catch(() => undefined);
  return Date.parse(result?.stdout.trim() ?? '');
}

/** `replaced`: another process now has the PID. If the status is uncertain, it is `running`. */
async function readStatus(
  { pid, stamp }: ProcessIdentity,
  host: SpawnContext,
): Promise<'running' | 'ended' | 'replaced'> {
  if (!exists(pid)) return 'ended';
  if (!isLinux) return (await readStartTime(pid, host)) > Number(stamp) + CLOCK_SLACK_MS ? 'replaced' : 'running';
  const now = linuxStamp(pid);
  if (now === 'ended') return now;
  return now === undefined || now === stamp || stamp === 'unknown' ? 'running' : 'replaced';
}

export const isRunning = async (identity: ProcessIdentity, host: SpawnContext): Promise<boolean> =>
  (await readStatus(identity, host)) === 'running';

/** The process's PID if it still runs, or else the PIDs that remain in the process group that it led. */
export async function findSurvivors(identity: ProcessIdentity, host: SpawnContext): Promise<number[]> {
  const status = await readStatus(identity, host);
  if (status === 'running') return [identity.pid];
  if (status === 'replaced' || isWindows || !exists(-identity.pid)) return [];
  return (await livingProcesses()).filter(({ group }) => group === identity.pid).map(({ pid }) => pid);
}

/** The PIDs of this process and its ancestors. On Windows, where that lookup is costly, only its own. */
export async function findAncestors(): Promise<ReadonlySet<number>> {
  const parents = new Map(isWindows ? [] : (await livingProcesses()).map(({ pid, parent }) => [pid, parent]));
  const ancestors = new Set([process.pid]);
  for (const pid of ancestors) ancestors.add(parents.get(pid) ?? pid);
  return ancestors;
}
