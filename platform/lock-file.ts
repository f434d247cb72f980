import { writeSync } from 'node:fs';
import { mkdir, open, readdir, readFile, rm, type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import { markOf, type ProcessMark } from './process-identity';

// A ticket is a file that claims the lock. Its name, `v1-PID-STAMP-RANDOM`, says whose it is, so it is whole
// from the moment that it exists, and is never used again. Its first line says what the holder is doing. Then come
// `+PID STAMP` for each process that the holder starts, and `-PID` when that has ended.

const TICKET_NAME = /^v1-(\d+)-(\w+)-\w+$/;

export interface Claim {
  readonly name: string;
  readonly holder: ProcessMark;
  readonly purpose: string;
  /** Those that the holder has not seen end. */
  readonly processes: readonly ProcessMark[];
}

function processesIn(lines: readonly string[]): ProcessMark[] {
  const running = new Map<number, ProcessMark>();
  for (const line of lines) {
    const [, sign, pid, stamp = ''] = /^([+-])([1-9]\d*) ?(\w*)$/.exec(line) ?? [];
    if (sign === '+') running.set(Number(pid), { pid: Number(pid), stamp });
    else running.delete(Number(pid));
  }
  return [...running.values()];
}

/** The names of the tickets. A folder that cannot be read has none. */
export const ticketsIn = async (folder: string): Promise<string[]> =>
  (await readdir(folder).catch(() => [])).filter((name) => TICKET_NAME.test(name));

export function holderOf(name: string): ProcessMark {
  const [, pid, stamp = ''] = TICKET_NAME.exec(name) ?? [];
  return { pid: Number(pid), stamp };
}

export async function readClaim(folder: string, name: string): Promise<Claim> {
  const [purpose = '', ...lines] = (await readFile(join(folder, name), 'utf8').catch(() => '')).split('\n');
  return { name, holder: holderOf(name), purpose, processes: processesIn(lines) };
}

export const removeTicket = (folder: string, name: string): Promise<void> =>
  rm(join(folder, name), { force: true }).catch(() => undefined);

/** A claim of this process's own. */
export class Ticket {
  #file: FileHandle | undefined;

  private constructor(
    private readonly folder: string,
    readonly name: string,
    file: FileHandle,
  ) {
    this.#file = file;
  }

  static async create(folder: string, purpose: string): Promise<Ticket> {
    const { pid, stamp } = markOf(process.pid);
    const name = `v1-${pid}-${stamp}-${Math.random().toString(36).slice(2).padEnd(1, '0')}`;
    await mkdir(folder, { recursive: true, mode: 0o700 });
    const ticket = new Ticket(folder, name, await open(join(folder, name), 'ax', 0o600));
    ticket.#append(purpose.replace(/[\r\n]+/g, ' '));
    return ticket;
  }

  readonly noteProcess = (pid: number): (() => void) => {
    this.#append(`+${pid} ${markOf(pid).stamp}`);
    return () => this.#append(`-${pid}`);
  };

  async withdraw(): Promise<void> {
    const file = this.#file;
    this.#file = undefined;
    await file?.close().catch(() => undefined);
    await removeTicket(this.folder, this.name);
  }

  /** At once, so that a process is on record before it is given its input. */
  #append(line: string): void {
    try {
      if (this.#file) writeSync(this.#file.fd, `${line}\n`);
    } catch {
      // On a full disk the name alone still holds the lock.
    }
  }
}
