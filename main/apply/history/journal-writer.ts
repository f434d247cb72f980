import { open, rename, rm, type FileHandle } from 'node:fs/promises';
import { dirname } from 'node:path';
import { makeFolder } from '#platform/make-folder';

export const HEARTBEAT_MS = 10_000;
/** How long lines are buffered before they are written, unless they are flushed. */
const BATCH_MS = 100;
/** If a journal has had no heartbeat for this long, its writer is presumed dead. */
export const ABANDONED_AFTER_MS = 12 * HEARTBEAT_MS;

/**
 * Appends lines to a new file that only its owner can read.
 * Nothing here throws: the first fault goes to `onError`, and ends the writing.
 */
export class JournalWriter {
  #file: FileHandle | undefined;
  #batch: string[] = [];
  #batchTimer: NodeJS.Timeout | undefined;
  #work: Promise<void> = Promise.resolve();
  #hasFailed = false;
  #isNew = true;
  readonly #heartbeat = setInterval(() => void this.#file?.utimes(new Date(), new Date()).catch(noop), HEARTBEAT_MS);

  constructor(
    private readonly path: string,
    private readonly onError: (error: unknown) => void,
  ) {
    this.#heartbeat.unref();
  }

  get hasFailed(): boolean {
    return this.#hasFailed;
  }

  append(line: string): void {
    if (this.#hasFailed) return;
    if (this.#isNew) {
      this.#isNew = false;
      this.#queue(() => this.#create(line));
      return;
    }
    this.#batch.push(line);
    this.#batchTimer ??= setTimeout(() => void this.flush(), BATCH_MS);
  }

  /** Resolves when every line so far has reached the operating system, so that killing the process loses none. */
  flush(): Promise<void> {
    const lines = this.#takeBatch();
    if (lines.length > 0) this.#queue(() => this.#write(lines));
    return this.#work;
  }

  /** Like `flush`, but the lines also outlast a power cut, at the price of waiting for the disk. */
  sync(): Promise<void> {
    void this.flush();
    this.#queue(async () => this.#file?.datasync());
    return this.#work;
  }

  /** Atomically replaces all the lines written so far. If that fails, the old lines are removed anyway. */
  replace(lines: readonly string[]): void {
    this.#takeBatch();
    const kept = [...lines];
    const temporary = `${this.path}.new`;
    this.#queue(async () => {
      await this.#file?.close();
      try {
        this.#file = await open(temporary, 'ax', 0o600);
        await this.#write(kept);
        await this.#file.datasync();
        await rename(temporary, this.path);
      } catch (error) {
        await Promise.all([temporary, this.path].map((path) => rm(path, { force: true })));
        throw error;
      }
    });
  }

  async close({ durable }: { readonly durable: boolean }): Promise<void> {
    clearInterval(this.#heartbeat);
    await (durable ? this.sync() : this.flush());
    await this.#file?.close().catch(noop);
  }

  /** The file gets its name only after its first line, so that a reader never takes a new journal for a damaged one. */
  async #create(firstLine: string): Promise<void> {
    const temporary = `${this.path}.new`;
    await makeFolder(dirname(this.path), 0o700);
    this.#file = await open(temporary, 'ax', 0o600);
    // If the disk is full, the empty journal still shows that there was a run, so `latest-set` is not the one before.
    await this.#write([firstLine]).finally(() => rename(temporary, this.path));
  }

  #takeBatch(): string[] {
    clearTimeout(this.#batchTimer);
    this.#batchTimer = undefined;
    return this.#batch.splice(0);
  }

  async #write(lines: readonly string[]): Promise<void> {
    await this.#file?.appendFile(lines.map((line) => `${line}\n`).join(''));
  }

  #queue(step: () => Promise<void> | void): void {
    this.#work = this.#work.then(async () => {
      if (this.#hasFailed) return;
      try {
        await step();
      } catch (error) {
        this.#hasFailed = true;
        this.onError(error);
      }
    });
  }
}

function noop(): void {
  // Ignored: a failed heartbeat or close loses no data.
}
