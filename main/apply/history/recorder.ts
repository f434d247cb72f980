import type { Header, Inputs, JournalRecord, PathState, UndoRecord } from '#shared/history/records';
import type { RunEvent } from '#shared/run/events';
import { redactEvent } from '#shared/run/redact';
import { viewOf } from '#shared/run/run-view';
import { formatJson } from '#shared/value/json';
import { toValue } from '#shared/value/plain';
import { mapEntries, type ValueMap } from '#shared/value/value';
import type { Context } from '../../engine/context';
import type { Configuration } from '../../engine/run/request';
import type { JournalWriter } from './journal-writer';
import type { KeptFiles } from './kept-files';
import { maskInputs } from './mask-inputs';

/** Looking back costs as much as all that was written, so a run with a secret in each instance leaves it to the end. */
const MOST_LOOKS_BACK = 50;

const lineOf = (record: JournalRecord): string =>
  formatJson(toValue(record.kind === 'footer' ? { ...record, counts: Object.fromEntries(record.counts) } : record));

/** Turns one run into the lines of its journal, and keeps secrets out of them, even those that are learnt late. */
export class Recorder {
  readonly #events: RunEvent[] = [];
  #records: JournalRecord[] = [];
  #lines: string[] = [];
  #hasInputs = false;
  #secretsSeen = 0;
  #looksBack = 0;

  constructor(
    private readonly writer: JournalWriter,
    private readonly files: KeptFiles,
    private readonly configuration: Configuration,
    private readonly context: Context,
  ) {}

  get isWriting(): boolean {
    return !this.writer.hasFailed;
  }

  start(header: Header): void {
    this.#write(header);
  }

  event(event: RunEvent): void {
    if (event.kind !== 'message') this.#events.push(event);
    // By then the engine knows the secrets of the document and its parameters.
    if (!this.#hasInputs && (event.kind === 'planned' || event.kind === 'finished')) {
      this.#hasInputs = true;
      this.#write(this.#inputs());
    }
    // The result only repeats the states, in another shape.
    const isOutcome = event.kind === 'instanceFinished';
    this.#write(isOutcome ? { ...event, outcome: { ...event.outcome, result: undefined } } : event);
  }

  note(record: UndoRecord): void {
    this.#write(this.#scrubbed(record));
  }

  /** Resolves when all so far is on the disk. */
  async flush(): Promise<void> {
    if (this.#hasNews && this.#looksBack++ < MOST_LOOKS_BACK) await this.#lookBack();
    await this.writer.flush();
  }

  async close(): Promise<void> {
    if (this.#hasNews) await this.#lookBack();
    const { status, endedAt, counts } = viewOf(this.#events);
    if (endedAt !== undefined && status !== 'running' && status !== 'notStarted') {
      const present = Object.entries(counts).filter(([, count]) => count > 0);
      this.#write({ kind: 'footer', status, endedAt, counts: new Map(present) });
    }
    await this.writer.close({ durable: counts.changed + counts.failed > 0 });
  }

  get #hasNews(): boolean {
    return this.context.secrets.size > this.#secretsSeen || this.files.hasSuspects;
  }

  #inputs(): Inputs {
    const accepted = this.#events.some(({ kind }) => kind === 'planned');
    return maskInputs(this.configuration, this.context.secrets, accepted);
  }

  #write(record: JournalRecord): void {
    if (!this.isWriting) return;
    const line = lineOf(record);
    this.#records.push(record);
    this.#lines.push(line);
    this.writer.append(line);
  }

  /** The one exception to appending: what has turned out to be a secret is struck from the lines that have it. */
  async #lookBack(): Promise<void> {
    const { secrets } = this.context;
    this.#secretsSeen = secrets.size;
    await this.files.dropSecrets();
    const records = this.#records.map((record) => this.#scrubbed(record));
    const lines = records.map(lineOf);
    if (lines.some((line, index) => line !== this.#lines[index])) this.writer.replace(lines);
    [this.#records, this.#lines] = [records, lines];
  }

  #scrubbed(record: JournalRecord): JournalRecord {
    const { secrets } = this.context;
    const scrubMap = (map: ValueMap): ValueMap => mapEntries(map, (value) => secrets.redact(value));
    switch (record.kind) {
      case 'header':
      case 'footer':
        return record;
      case 'inputs':
        return this.#inputs();
      case 'traits':
        return { ...record, before: scrubMap(record.before), fields: scrubMap(record.fields) };
      case 'snapshot':
        return { ...record, paths: record.paths.map((state) => this.#scrubbedPath(state)) };
      default:
        return redactEvent(record, secrets);
    }
  }

  #scrubbedPath(state: PathState): PathState {
    const { secrets } = this.context;
    const shown = { ...state, path: secrets.redact(state.path), target: state.target && secrets.redact(state.target) };
    const isDropped = state.sha256 !== undefined && !this.files.has(state.sha256);
    return isDropped ? { ...shown, sha256: undefined, notKept: 'secret' } : shown;
  }
}
