import { hostname } from 'node:os';
import { resolve } from 'node:path';
import { fileFailure } from '#platform/file-failure';
import { userName } from '#platform/user-name';
import { retentionModel } from '#shared/history/past-run';
import type { Header } from '#shared/history/records';
import { HISTORY_VERSION } from '#shared/history/version';
import { messageOf } from '#shared/problem/failure';
import type { RunEvent } from '#shared/run/events';
import type { Context } from '../../engine/context';
import type { Order, OrderRunner } from '../order';
import { History } from './history';
import { newJournalId } from './journal-folder';
import { KeptFiles } from './kept-files';
import { recordTurns } from './record-turns';
import { Recorder } from './recorder';

function headerOf(order: Order, { cwd, env }: Context, startedBy: string, time: Date): Header {
  const { operation, document, path, systemRoot = env.DSC_SYSTEM_ROOT } = order;
  return {
    kind: 'header',
    version: HISTORY_VERSION,
    operation,
    file: path ?? document.file,
    startedAt: time.toISOString(),
    startedBy,
    host: hostname(),
    user: userName(env),
    pid: process.pid,
    systemRoot: systemRoot ? resolve(cwd, systemRoot) : undefined,
  };
}

/** Passes events on, and says what goes wrong with the history between the first of them and the last. */
class Relay {
  readonly #said = new Set<string>();
  readonly #held: RunEvent[] = [];
  #hasStarted = false;

  constructor(
    private readonly onEvent: Order['onEvent'],
    private readonly context: Context,
  ) {}

  /** The end is held back, so that whoever hears of it finds the journal complete. */
  pass(event: RunEvent): void {
    if (event.kind === 'finished') this.#held.push(event);
    else this.onEvent?.(event);
    if (event.kind !== 'started') return;
    this.#hasStarted = true;
    this.release();
  }

  warn(text: string): void {
    if (this.#said.has(text)) return;
    this.#said.add(text);
    if (this.context.traceLevel === 'error') return;
    if (!this.onEvent) this.context.log('warn', text);
    else if (this.#hasStarted) this.onEvent({ kind: 'message', level: 'warn', text });
    else this.#held.push({ kind: 'message', level: 'warn', text });
  }

  release(): void {
    for (const event of this.#held.splice(0)) this.onEvent?.(event);
  }
}

/** Journals each run as it goes. Whatever goes wrong with that is a warning, and the run goes on. */
export const withJournal =
  (run: OrderRunner, startedBy: string): OrderRunner =>
  async (request, context) => {
    const history = new History(context.env);
    const { journals } = history;
    const relay = new Relay(request.onEvent, context);
    const warnOf = (loss: string) => (error: unknown) =>
      relay.warn(`${loss} ${fileFailure('write to', journals.path, error).message}`);
    const retention = await history.retention().catch((error: unknown) => {
      relay.warn(`No old run is removed from the history, as its limits cannot be read. ${messageOf(error)}`);
    });

    const time = new Date();
    const id = newJournalId(request.operation, time);
    const { snapshotMegabytes } = retention ?? retentionModel.parse({});
    const onFileFault = warnOf('A copy of a file is missing from the history, so a revert cannot put it back.');
    const files = new KeptFiles(
      journals.filesOf(id),
      snapshotMegabytes,
      context.secrets,
      history.secretPaths,
      onFileFault,
    );
    const writer = journals.create(id, warnOf('The history lacks all or part of this run.'));
    const recorder = new Recorder(writer, files, request, context);
    recorder.start(headerOf(request, context, startedBy, time));

    const onEvent = (event: RunEvent): void => {
      recorder.event(event);
      relay.pass(event);
    };
    // Outermost, so that it also sees the turns that another wrapper takes over.
    const wrappers = [recordTurns(recorder, files), ...(request.wrappers ?? [])];
    const report = await run({ ...request, onEvent, wrappers }, context);

    await recorder.close();
    if (retention && recorder.isWriting)
      await history.prune(id, retention).catch(warnOf('Old runs stay in the history.'));
    relay.release();
    return report;
  };
