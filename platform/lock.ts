// The one lock protocol. A lock is a folder, and a process claims it with a lock file there. Whoever has written a lock
// file and then finds no other live one holds the lock: two cannot both find that. No name is ever used twice, so
// anyone may remove a stale lock file at any time.
//
// The name, `v1-PID-STAMP-RANDOM_MACHINE`, says whose it is, so the claim is complete as soon as the file exists. The
// first line gives the holder's purpose. `+PID STAMP` is appended when a child process starts, `-PID` when it ends.
import { open, readdir, readFile, unlink, type FileHandle } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from '#shared/problem/failure';
import { digestOf } from './digest';
import type { SpawnContext } from './find-executable';
import { makeFolder } from './make-folder';
import { findAncestors, findSurvivors, identityOf, isRunning, type ProcessIdentity } from './process-identity';

const LOCK_FILE_NAME = /^v1-(\d+)-(\w+)-[a-z\d]+(?:_(\w+))?$/;
const POLL_MS = { first: 10, longest: 400 };
const MAX_VANISHED = 3;

export interface LockContext extends SpawnContext {
  readonly signal: AbortSignal;
}

export interface LockOptions {
  readonly folder: string;
  /** For the folder and its missing parents. */
  readonly folderMode: number;
  /** Completes "Waiting for process 123, which is …", as in "applying web.dsc.yaml". */
  readonly purpose: string;
  /** The lock files of the processes that started this one, which it does not wait for. */
  readonly inherited?: readonly string[];
  /** Called at each poll with the reason for waiting. It may throw to give up. */
  readonly onWait: (reason: string) => void;
  /** Called if no lock file can be written. The work then runs unlocked, so that a full disk can still be fixed. */
  readonly onUnavailable?: (error: unknown) => void;
}

const machineId = (): string => digestOf(hostname());
let ownIdentity: ProcessIdentity | undefined;

async function makeLockFolder(folder: string, mode: number): Promise<void> {
  await makeFolder(folder, mode).catch(async (error: unknown) => {
    if (errorCode(error) !== 'ENOTDIR') throw error;
    // Version 0.1 locked a file with a plain file of this name, which a killed process may have left.
    await unlink(folder).catch(() => undefined);
    await makeFolder(folder, mode);
  });
}

/** This process's claim of a lock. */
class LockFile {
  #writes: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly folder: string,
    readonly name: string,
    private readonly file: FileHandle,
  ) {}

  static async create({ folder, folderMode, purpose }: LockOptions): Promise<LockFile> {
    const { pid, stamp } = (ownIdentity ??= identityOf(process.pid));
    const name = `v1-${pid}-${stamp}-${Math.random().toString(36).slice(2).padEnd(1, '0')}_${machineId()}`;
    await makeLockFolder(folder, folderMode);
    const lockFile = new LockFile(folder, name, await open(join(folder, name), 'ax', 0o600));
    lockFile.#append(purpose.replace(/[\r\n]+/g, ' '));
    return lockFile;
  }

  /** Keeps the lock held while a child process lives, even if this one is killed. Call the result when it exits. */
  readonly trackProcess = (pid: number): (() => void) => {
    this.#append(`+${pid} ${identityOf(pid).stamp}`);
    return () => this.#append(`-${pid}`);
  };

  async release(): Promise<void> {
    await this.#writes;
    await this.file.close().catch(() => undefined);
    await removeLockFile(this.folder, this.name);
  }

  #append(line: string): void {
    // Ignore write errors, as on a full disk: the file's name alone holds the lock.
    this.#writes = this.#writes.then(() => this.file.write(`${line}\n`)).catch(() => undefined);
  }
}

const removeLockFile = (folder: string, name: string): Promise<void> =>
  unlink(join(folder, name)).catch(() => undefined);

/** The holder's purpose, and the child processes that it has not seen end. */
async function readLockFile(path: string): Promise<{ purpose: string; children: ProcessIdentity[] }> {
  const [purpose = '', ...lines] = (await readFile(path, 'utf8').catch(() => '')).split('\n');
  const children = new Map<number, ProcessIdentity>();
  for (const line of lines) {
    const [, sign, pid, stamp = ''] = /^([+-])([1-9]\d*) ?(\w*)$/.exec(line) ?? [];
    if (sign === '+') children.set(Number(pid), { pid: Number(pid), stamp });
    else children.delete(Number(pid));
  }
  return { purpose: purpose || 'changing this machine', children: [...children.values()] };
}

/**
 * Whether this process descends from one of these. Detects a resource that cleared its environment and called our CLI.
 */
async function descendsFromAny(processes: readonly ProcessIdentity[], context: LockContext): Promise<boolean> {
  if (processes.length === 0) return false;
  const ancestors = await findAncestors();
  const ancestor = processes.find(({ pid }) => ancestors.has(pid));
  return ancestor !== undefined && isRunning(ancestor, context);
}

/** Why this lock file blocks us, or undefined if it does not. A stale one is removed. */
async function checkLockFile(folder: string, name: string, context: LockContext): Promise<string | undefined> {
  const [, pid, stamp = '', machine = machineId()] = LOCK_FILE_NAME.exec(name) ?? [];
  if (pid === undefined) return undefined;
  if (machine !== machineId()) return `Waiting for process ${pid} of another machine.`;

  // The holder is checked first: its list of children is complete only once it has ended.
  const isHeld = await isRunning({ pid: Number(pid), stamp }, context);
  const { purpose, children } = await readLockFile(join(folder, name));
  if (await descendsFromAny(children, context)) return undefined;
  if (isHeld) return `Waiting for process ${pid}, which is ${purpose}.`;

  const left = (await Promise.all(children.map((child) => findSurvivors(child, context)))).flat();
  if (left.length > 0) return `Waiting for process ${left.join(', ')}, left by a run that was killed while ${purpose}.`;
  await removeLockFile(folder, name);
  return undefined;
}

async function findBlockingReason(folder: string, own: readonly string[], context: LockContext) {
  for (const name of await readdir(folder).catch(() => [])) {
    const reason = own.includes(name) ? undefined : await checkLockFile(folder, name, context);
    if (reason !== undefined) return reason;
  }
  return undefined;
}

/** Waits for the lock. Gives nothing if no lock file can be written. */
export async function acquireLock(options: LockOptions, context: LockContext): Promise<LockFile | undefined> {
  const { folder, inherited = [] } = options;
  let reason: string | undefined;
  let vanished = 0;
  for (let delay = POLL_MS.first; ; delay = Math.min(delay * 2, POLL_MS.longest)) {
    context.signal.throwIfAborted();
    // While waiting, poll without creating a lock file, so that others do not mistake this process for the holder.
    if (reason !== undefined) reason = await findBlockingReason(folder, inherited, context);
    if (reason === undefined) {
      const claim = await LockFile.create(options).catch((error: unknown) => ({ error }));
      const lockFile = claim instanceof LockFile ? claim : undefined;
      reason = await findBlockingReason(folder, [...inherited, lockFile?.name ?? ''], context);
      if (reason !== undefined) {
        await lockFile?.release();
      } else if (claim instanceof LockFile) {
        return claim;
      } else if (errorCode(claim.error) !== 'ENOENT' || ++vanished > MAX_VANISHED) {
        // ENOENT is tried again: the last holder may have removed the folder just after it was made.
        options.onUnavailable?.(claim.error);
        return undefined;
      }
    }
    if (reason !== undefined) options.onWait(reason);
    // Random jitter keeps waiting processes from retrying together.
    await sleep(delay * (0.5 + Math.random()), undefined, { signal: context.signal });
  }
}
