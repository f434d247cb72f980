import type { Header, Inputs, JournalRecord, PathResult, PathState, RevertRecord } from '#shared/history/records';
import type { RunEvent } from '#shared/run/events';
import { redactEvent } from '#shared/run/redact';
import { viewOf } from '#shared/run/run-view';
import { readableText } from '#shared/text/stray-bytes';
import { formatJson } from '#shared/value/json';
import { toValue } from '#shared/value/plain';
import { mapLeaves } from '#shared/value/value';
import type { Context } from '../../engine/context';
import type { Configuration } from '../../engine/run/request';
import type { FileCopies } from './file-copies';
import type { JournalWriter } from './journal-writer';
import { redactInputs } from './redact-inputs';

/** Each rewrite copies the whole journal. After this many, new secrets are redacted only when the run ends. */
const MAX_REWRITES = 50;

function lineOf(record: JournalRecord): string {
  const value = toValue(record.kind === 'footer' ? { ...record, counts: Object.fromEntries(record.counts) } : record);
  // A message or a path may quote a stray byte, and a line with one would not be valid JSON.
  return formatJson(mapLeaves(value, (leaf) => (typeof leaf === 'string' ? readableText(leaf) : leaf)));
}

/** Writes a run to its journal and redacts secrets, including those discovered after a line was written. */
export class Recorder {
  readonly #events: RunEvent[] = [];
  #records: JournalRecord[] = [];
  #lines: string[] = [];
  #hasInputs = false;
  #secretsSeen = 0;
  #rewrites = 0;

  constructor(
    private readonly writer: JournalWriter,
    private readonly files: FileCopies,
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
    // Write the inputs at the first `planned` or `finished` event, when their secrets are known and can be redacted.
    if (!this.#hasInputs && (event.kind === 'planned' || event.kind === 'finished')) {
      this.#hasInputs = true;
      this.#write(this.#inputs());
    }
    // Omit `result`: it repeats the outcome's states in another shape.
    const isOutcome = event.kind === 'instanceFinished';
    this.#write(isOutcome ? { ...event, outcome: { ...event.outcome, result: undefined } } : event);
    // Flush at once: a revert needs to know how each change ended.
    if (isOutcome && event.outcome.state !== 'matches') void this.writer.flush();
  }

  add(record: RevertRecord): void {
    this.#write(this.#redact(record));
  }

  async redactNewSecrets(): Promise<void> {
    if (!this.#hasNewSecrets || this.#rewrites++ >= MAX_REWRITES) return;
    await this.#redactJournal();
    await this.writer.flush();
  }

  /** Resolves when every line is written and would survive a kill. With `durable`, it also survives a power cut. */
  async flush({ durable = false } = {}): Promise<void> {
    await this.redactNewSecrets();
    await (durable ? this.writer.sync() : this.writer.flush());
  }

  async close(): Promise<void> {
    if (this.#hasNewSecrets) await this.#redactJournal();
    const { status, endedAt, counts } = viewOf(this.#events);
    if (endedAt !== undefined && status !== 'running' && status !== 'notStarted') {
      const present = Object.entries(counts).filter(([, count]) => count > 0);
      this.#write({ kind: 'footer', status, endedAt, counts: new Map(present) });
    }
    await this.writer.close({ durable: counts.changed + counts.ran + counts.failed > 0 });
  }

  get #hasNewSecrets(): boolean {
    return this.context.secrets.size > this.#secretsSeen || this.files.hasNewSecretPaths;
  }

  #inputs(): Inputs {
    const accepted = this.#events.some(({ kind }) => kind === 'planned');
    return redactInputs(this.configuration, this.context.secrets, accepted);
  }

  #write(record: JournalRecord): void {
    if (!this.isWriting) return;
    const line = lineOf(record);
    this.#records.push(record);
    this.#lines.push(line);
    this.writer.append(line);
  }

  /** Rewrites the journal to redact newly discovered secrets. Otherwise the journal is append-only. */
  async #redactJournal(): Promise<void> {
    const { secrets } = this.context;
    this.#secretsSeen = secrets.size;
    await this.files.dropSecrets();
    const records = this.#records.map((record) => this.#redact(record));
    const lines = records.map(lineOf);
    if (lines.some((line, index) => line !== this.#lines[index])) this.writer.replace(lines);
    [this.#records, this.#lines] = [records, lines];
  }

  #redact(record: JournalRecord): JournalRecord {
    const { secrets } = this.context;
    switch (record.kind) {
      case 'header':
      case 'footer':
        return record;
      case 'inputs':
        return this.#inputs();
      case 'traits':
        return { ...record, before: secrets.redact(record.before), fields: secrets.redact(record.fields) };
      case 'snapshot':
        return { ...record, paths: record.paths.map((state) => this.#redactPath(state)) };
      default:
        return redactEvent(record, secrets);
    }
  }

  #redactPath(state: PathState): PathState {
    const { secrets } = this.context;
    const redactTarget = ({ target }: PathResult): PathResult => ({ target: target && secrets.redactData(target) });
    const after = state.after && { ...state.after, ...redactTarget(state.after) };
    const shown = { ...state, ...redactTarget(state), path: secrets.redactData(state.path), after };
    if (!this.files.isSecret(state.path)) return shown;
    return {
      ...shown,
      ...(state.sha256 !== undefined && { sha256: undefined, notKept: 'secret' }),
      after: after && { ...after, sha256: undefined },
      edit: state.edit && { format: state.edit.format },
    };
  }
}
