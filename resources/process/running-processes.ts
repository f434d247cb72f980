import { readdir, readFile, readlink } from 'node:fs/promises';
import { basename } from 'node:path';
import { isWindows, windowsProgram } from '#platform/environment';
import type { Host } from '../kit/built-in';
import { runTool } from '../kit/tool';

export interface RunningProcess {
  readonly pid: number;
  readonly name: string;
  readonly cmdline: string;
}

async function linuxProcess(pid: string): Promise<RunningProcess | undefined> {
  const read = (name: string): Promise<string | undefined> =>
    readFile(`/proc/${pid}/${name}`, 'utf8').catch(() => undefined);
  // Another user's `exe` link is unreadable. The fallback, the kernel's name, is cut to 15 characters.
  const name = await readlink(`/proc/${pid}/exe`).then(
    (path) => basename(path.replace(/ \(deleted\)$/, '')),
    async () => (await read('comm'))?.trimEnd(),
  );
  const cmdline = ((await read('cmdline')) ?? '').replace(/\0+$/, '').replaceAll('\0', ' ');
  return name === undefined ? undefined : { pid: Number(pid), name, cmdline };
}

async function onLinux(): Promise<RunningProcess[]> {
  const found: RunningProcess[] = [];
  // One at a time: there may be more processes than files that can be open at once.
  for (const pid of (await readdir('/proc')).filter((name) => /^\d+$/.test(name))) {
    const running = await linuxProcess(pid);
    if (running) found.push(running);
  }
  return found;
}

async function onOtherUnix(host: Host): Promise<RunningProcess[]> {
  const column = async (name: string): Promise<Map<number, string>> => {
    const rows = (await runTool('/bin/ps', ['-Aww', '-o', 'pid=', '-o', `${name}=`], host)).matchAll(/^ *(\d+) (.*)/gm);
    return new Map(Array.from(rows, ([, pid, text = '']) => [Number(pid), text.trim()]));
  };
  const [programs, commands] = await Promise.all([column('comm'), column('args')]);
  return Array.from(programs, ([pid, path]) => ({ pid, name: basename(path), cmdline: commands.get(pid) ?? '' }));
}

async function onWindows(host: Host): Promise<RunningProcess[]> {
  const table = await runTool(windowsProgram('tasklist.exe', host.env), ['/FO', 'CSV', '/NH'], host);
  return Array.from(table.matchAll(/^"([^"]*)","(\d+)"/gm), ([, name = '', pid]) => ({
    pid: Number(pid),
    name,
    cmdline: '',
  }));
}

/** In order of id. */
export async function listProcesses(host: Host): Promise<RunningProcess[]> {
  const list = process.platform === 'linux' ? onLinux : isWindows ? onWindows : onOtherUnix;
  return (await list(host)).sort((a, b) => a.pid - b.pid);
}
