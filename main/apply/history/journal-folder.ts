import { lstat, open, readdir, readFile, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { fileFailure } from '#platform/file-failure';
import type { Failure } from '#shared/problem/failure';
import { isMissing, unlessMissing } from '#shared/problem/file-error';
import { tryParseJson } from '#shared/value/json';
import type { Value } from '#shared/value/value';
import { ABANDONED_AFTER_MS, JournalWriter } from './journal-writer';

const JOURNAL_NAME = /^(\d{8}-\d{6}-\d{3}-[a-z]+-[0-9a-z]{4})\.jsonl$/;
const END_BYTES = 8192;

/** Such as `20261220-015428-123-set-k3f9`: the time in UTC, so that ids sort by age, then what kind of run it is. */
export function newJournalId(kind: string, time: Date): string {
  const stamp = time.toISOString().replace(/[-:Z]/g, '').replace(/[T.]/g, '-');
  return `${stamp}-${kind}-${Math.random().toString(36).slice(2, 6).padEnd(4, '0')}`;
}

export const kindOfJournal = (id: string): string | undefined => id.split('-')[3];

/** A folder of JSON Lines files, one for each run. It knows nothing of what the lines mean. */
export class JournalFolder {
  constructor(readonly path: string) {}

  pathOf(id: string): string {
    return join(this.path, `${id}.jsonl`);
  }

  /** The folder for a journal's file copies. It is deleted with the journal. */
  filesOf(id: string): string {
    return join(this.path, `${id}.files`);
  }

  create(id: string, onError: (error: unknown) => void): JournalWriter {
    return new JournalWriter(this.pathOf(id), onError);
  }

  /** The newest comes first. */
  async ids(): Promise<string[]> {
    const names = await unlessMissing(readdir(this.path)).catch((error: unknown) => {
      throw fileFailure('read', this.path, error);
    });
    return (names ?? [])
      .flatMap((name) => JOURNAL_NAME.exec(name)?.[1] ?? [])
      .sort()
      .reverse();
  }

  async has(id: string): Promise<boolean> {
    return await lstat(this.pathOf(id)).then(
      () => true,
      (error: unknown) => !isMissing(error),
    );
  }

  /** The value of each line, or `undefined` for one that is torn or damaged. */
  async read(id: string): Promise<(Value | undefined)[]> {
    const text = await readFile(this.pathOf(id), 'utf8').catch((error: unknown) => {
      throw fileFailure('read', this.pathOf(id), error);
    });
    return linesOf(text).map(tryParseJson);
  }

  /** The first and the last line, if they are short, without reading those between. */
  async readEnds(id: string): Promise<[first?: Value, last?: Value]> {
    const file = await open(this.pathOf(id));
    try {
      const { size } = await file.stat();
      const linesFrom = async (position: number): Promise<string[]> => {
        const { buffer, bytesRead } = await file.read({ buffer: Buffer.allocUnsafe(END_BYTES), position });
        return linesOf(buffer.toString('utf8', 0, bytesRead));
      };
      const head = await linesFrom(0);
      const tail = size > END_BYTES ? await linesFrom(size - END_BYTES) : head;
      return [tryParseJson(head[0] ?? ''), tryParseJson(tail.at(-1) ?? '')];
    } finally {
      await file.close();
    }
  }

  /** Whether the writer has died. A live one updates the file's modification time as a heartbeat. */
  async isAbandoned(id: string): Promise<boolean> {
    const stats = await unlessMissing(stat(this.pathOf(id)));
    return !stats || Date.now() - stats.mtimeMs > ABANDONED_AFTER_MS;
  }

  /**
   * Keeps the newest `count` journals of those that `among` picks, and removes the rest of them. One that cannot be
   * removed does not keep the others: the first error is thrown at the end.
   */
  async prune(count: number, among: (id: string) => boolean = () => true): Promise<void> {
    let firstFailure: Failure | undefined;
    for (const id of (await this.ids()).filter(among).slice(count)) {
      for (const path of [this.filesOf(id), `${this.pathOf(id)}.new`, this.pathOf(id)]) {
        try {
          await rm(path, { recursive: true, force: true });
        } catch (error) {
          firstFailure ??= fileFailure('remove', path, error);
          // The journal stays, so that the next run tries its copies again.
          break;
        }
      }
    }
    if (firstFailure) throw firstFailure;
  }
}

const linesOf = (text: string): string[] =>
  text
    .replace(/^\ufeff/, '')
    .split('\n')
    .filter((line) => line.trim() !== '');
