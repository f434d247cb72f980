import { execFile } from 'node:child_process';
import { readdir, readFile } from 'node:fs/promises';
import { setTimeout as pause } from 'node:timers/promises';
import { promisify } from 'node:util';
import { decodeText } from '#shared/text/encoding';
import { isWindows, windowsProgram, withoutOwnSecrets, type Environment } from './environment';

/** How long processes get to clean up after themselves before they are ended by force. */
const GRACE_MS = 2000;
const POLL_MS = 40;

interface Row {
  readonly pid: number;
  readonly parent: number;
  readonly group: number;
}

async function linuxRow(pid: string): Promise<string> {
  const status = await readFile(`/proc/${pid}/stat`, 'latin1').catch(() => '');
  // The program's name comes first, in brackets, and may itself hold any character.
  return `${pid}${status.slice(status.lastIndexOf(')') + 1)}`;
}

/** One line per process, starting with its PID, state, parent PID and process group. */
async function processTable(): Promise<string[]> {
  if (process.platform === 'linux') {
    return Promise.all((await readdir('/proc')).filter((name) => /^\d+$/.test(name)).map(linuxRow));
  }
  const { stdout } = await promisify(execFile)('/bin/ps', ['-A', '-opid=', '-ostate=', '-oppid=', '-opgid='], {
    env: {},
  });
  return stdout.split('\n');
}

/** Not for Windows. */
export async function livingProcesses(): Promise<Row[]> {
  const lines = await processTable().catch(() => []);
  return lines.flatMap((line) => {
    const [pid, state, parent, group] = line.trim().split(/\s+/);
    return !state || state.startsWith('Z') ? [] : { pid: Number(pid), parent: Number(parent), group: Number(group) };
  });
}

/** The living members of the leader's group and of `known`, with every descendant of theirs, whatever its group. */
async function findProcessTree(leader: number, known: readonly number[]): Promise<number[]> {
  const rows = await livingProcesses();
  const family = new Set(
    rows.filter(({ pid, group }) => group === leader || known.includes(pid)).map(({ pid }) => pid),
  );
  for (const member of family) for (const { pid, parent } of rows) if (parent === member) family.add(pid);
  return [...family];
}

function signalAll(targets: readonly number[], signal: NodeJS.Signals): void {
  for (const target of targets) {
    try {
      process.kill(target, signal);
    } catch {
      // It has ended by itself, or now belongs to another user.
    }
  }
}

async function endUnixTree(leader: number): Promise<void> {
  let family = await findProcessTree(leader, [leader]);
  signalAll(family, 'SIGTERM');
  for (const deadline = Date.now() + GRACE_MS; family.length > 0 && Date.now() < deadline;) {
    await pause(POLL_MS);
    family = await findProcessTree(leader, family);
  }
  signalAll([-leader, ...family], 'SIGKILL');
}

async function runWindowsProgram(name: string, args: readonly string[], env: Environment): Promise<string> {
  const options = { windowsHide: true, encoding: 'buffer', env: withoutOwnSecrets(env) } as const;
  const running = promisify(execFile)(windowsProgram(name, env), args, options);
  const { stdout, stderr } = running.child;
  // A program that it started, such as Wine's desktop, can inherit the pipes and hold them open for good.
  running.child.once('exit', () => setTimeout(() => [stdout, stderr].map((pipe) => pipe?.destroy()), GRACE_MS).unref());
  return decodeText((await running).stdout).text;
}

async function findWindowsTree(root: number, env: Environment): Promise<number[]> {
  const args = ['process', 'get', 'ParentProcessId,ProcessId'];
  const table = await runWindowsProgram('wbem\\wmic.exe', args, env).catch(() => '');
  const family: number[] = [];
  // Rows are in order of creation. A process older than its supposed parent is not its child: the ID was reused.
  for (const [, parent, pid] of table.matchAll(/^(\d+) +(\d+)/gm)) {
    if (Number(pid) === root || family.includes(Number(parent))) family.push(Number(pid));
  }
  return family.length > 0 ? family : [root];
}

/** Kills at once: Windows has no graceful termination signal that reaches a console program. */
async function endWindowsTree(pid: number, env: Environment): Promise<void> {
  try {
    await runWindowsProgram('taskkill.exe', ['/PID', String(pid), '/T', '/F'], env);
  } catch {
    // Fallback: a policy may block taskkill, and Wine's taskkill cannot kill a process tree.
    signalAll(await findWindowsTree(pid, env), 'SIGKILL');
  }
}

/** Ends a process and all its descendants. Outside Windows, orphans are found only if it leads a group. */
export const endProcessTree = (pid: number, env: Environment): Promise<void> =>
  isWindows ? endWindowsTree(pid, env) : endUnixTree(pid);
