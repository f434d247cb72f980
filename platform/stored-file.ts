import { readFile, rename } from 'node:fs/promises';
import { dirname } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import type { z } from 'zod';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { failure, Failure } from '#shared/problem/failure';
import { unlessMissing } from '#shared/problem/file-error';
import { isNewerFormat, newerFormatFailure } from '#shared/problem/newer-format';
import { decodeText } from '#shared/text/encoding';
import { parseStrictly } from '#shared/text/parse';
import { readModel } from '#shared/text/read-model';
import { formatJson } from '#shared/value/json';
import { toValue } from '#shared/value/plain';
import { isMap, valueAt, without } from '#shared/value/value';
import { fileFailure } from './file-failure';
import { makeFolder } from './make-folder';

export interface StoredFormat<Data> {
  /** Written as the file's `version`, beside the data's own keys. */
  readonly version: number;
  /** The schema of the data. It parses a `Value`, so build it with the helpers in shared/value/model.ts. */
  readonly model: z.ZodType<Data>;
}

/** One of our own JSON files: versioned, readable by its owner alone, and replaced whole or not at all. */
export class StoredFile<Data extends object> {
  #lastWrite: Promise<void> = Promise.resolve();

  constructor(
    readonly path: string,
    private readonly format: StoredFormat<Data>,
  ) {}

  /** Gives nothing if there is no file yet. Fails with `input` if it is damaged or of another version. */
  async read(): Promise<Data | undefined> {
    const bytes = await unlessMissing(readFile(this.path)).catch((error: unknown) => {
      throw fileFailure('read', this.path, error);
    });
    if (bytes === undefined) return undefined;
    const parsed = parseStrictly({ file: this.path, text: decodeText(bytes).text, confidential: true });
    const refusal = newerFormatFailure(this.path, valueAt(parsed.value, ['version']), this.format.version);
    if (refusal) throw refusal;
    if (!isMap(parsed.value) || parsed.value.get('version') !== BigInt(this.format.version)) {
      throw failure('input', `${this.path} is not in version ${this.format.version} of its format.`);
    }
    const reading = readModel(this.format.model, without(parsed.value, 'version'), parsed);
    if (!reading.ok) throw new Failure('input', reading.diagnostics);
    return reading.model;
  }

  /**
   * Like `read`, but a damaged file is moved out of the way, so that the next write does not lose it. One of a later
   * version stays where its own release will look for it, and still fails.
   */
  async readOrSetAside(): Promise<{ data?: Data; notice?: Diagnostic }> {
    try {
      return { data: await this.read() };
    } catch (error) {
      if (!(error instanceof Failure) || error.kind !== 'input' || isNewerFormat(error)) throw error;
      const kept = `${this.path}.damaged-${new Date().toISOString().replaceAll(':', '')}`;
      await rename(this.path, kept).catch((cause: unknown) => {
        throw fileFailure('save', kept, cause);
      });
      const message = `${this.path} could not be used. ${error.diagnostics[0]?.message ?? ''}`;
      return { notice: { severity: 'warning', code: 'set-aside', message, hint: `It was kept as ${kept}.` } };
    }
  }

  /** Writes take place in the order in which they were asked for. */
  write(data: Data): Promise<void> {
    const text = `${formatJson(toValue({ version: this.format.version, ...data }), '  ')}\n`;
    const written = this.#lastWrite.then(() => this.#replace(text));
    this.#lastWrite = written.catch(() => undefined);
    return written;
  }

  async #replace(text: string): Promise<void> {
    try {
      await makeFolder(dirname(this.path), 0o700);
      await writeFileAtomic(this.path, text, { mode: 0o600 });
    } catch (error) {
      throw fileFailure('save', this.path, error);
    }
  }
}
