import { hostname } from 'node:os';
import { resolve } from 'node:path';
import { configRootOf } from '#platform/environment';
import { fileFailure } from '#platform/file-failure';
import { isPending } from '#platform/files/apply-effects';
import { userName } from '#platform/user-name';
import { writtenAt } from '#shared/document/origin';
import { propertiesIn, settableProperties } from '#shared/export/desired';
import { retentionModel } from '#shared/history/past-run';
import { HISTORY_VERSION, type Header, type PathState, type RevertInfo } from '#shared/history/records';
import { MODULE_PATH_OVERRIDE } from '#shared/manifest/powershell';
import { messageOf } from '#shared/problem/failure';
import { fileEffectsOf, type Change, type FileEffect } from '#shared/run/change';
import type { RunEvent } from '#shared/run/events';
import { toMap } from '#shared/value/plain';
import { asMap, EMPTY_MAP, isMap, withEntry, type Value, type ValueMap } from '#shared/value/value';
import type { Context } from '../../engine/context';
import { getsSecret } from '../../engine/resource/mark-secret-paths';
import type { ChangeJournal } from '../../engine/run/applier';
import type { InstanceOutput } from '../../engine/run/instance-output';
import type { RunRequest, RunResult } from '../../engine/run/request';
import type { ResourceCall } from '../../engine/run/resource-call';
import { FileCopies } from './file-copies';
import { History } from './history';
import { newJournalId } from './journal-folder';
import { Recorder } from './recorder';
import { findRevertedRun } from './revert-link';
import { takeSnapshot } from './snapshot';

const FIELDS_TO_REPEAT = ['requireVersion', 'apiVersion', 'directives', 'metadata'];

function headerOf(request: RunRequest, { cwd, env }: Context, startedBy: string, time: Date): Header {
  const { operation, document, path, systemRoot = env.DSC_SYSTEM_ROOT } = request;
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
    reverts: operation === 'set' ? findRevertedRun(document) : undefined,
  };
}

/** In a revert an instance stands alone, so it needs the directives that it had from a group or an adapter. */
function fieldsToRepeat({ expanded: { instance }, mustElevate }: ResourceCall): ValueMap {
  const written = new Map([...asMap(writtenAt(instance.origin))].filter(([name]) => FIELDS_TO_REPEAT.includes(name)));
  const inherited = toMap({
    requireAdapter: instance.directives?.requireAdapter,
    securityContext: mustElevate ? 'elevated' : undefined,
  });
  const directives = new Map([...inherited, ...asMap(written.get('directives'))]);
  return directives.size > 0 ? withEntry(written, 'directives', directives) : written;
}

async function readRevertInfo(call: ResourceCall, before: Value | undefined): Promise<RevertInfo> {
  const { key, resource, context } = call;
  const schema = await resource.schema(context).catch(() => undefined);
  const named = (role: 'key' | 'required'): string[] =>
    propertiesIn(schema)
      .filter((property) => property[role])
      .map(({ name }) => name);
  return {
    kind: 'traits',
    key,
    keys: named('key'),
    required: named('required'),
    before: isMap(before) ? settableProperties(before, schema) : EMPTY_MAP,
    canRemove: resource.entry.capabilities.some((name) => name === 'delete' || name === 'setHandlesExist'),
    folder: configRootOf(context),
    fields: fieldsToRepeat(call),
    modulePath: context.env[MODULE_PATH_OVERRIDE],
  };
}

/** Writes what a revert needs of each change: a snapshot of the files that it replaces, or else its earlier state. */
class RevertJournal implements ChangeJournal {
  /** The paths of each effect that is under way. */
  readonly #snapshots = new WeakMap<FileEffect, readonly PathState[]>();

  constructor(
    private readonly recorder: Recorder,
    private readonly copies: FileCopies,
  ) {}

  beforeInstance(): Promise<void> {
    return this.recorder.redactNewSecrets();
  }

  async beforeChange(call: ResourceCall, change: Change): Promise<void> {
    const { key, builtIn } = call;
    const { recorder, copies } = this;
    const effects = fileEffectsOf(change).filter(({ isLeftover }) => !isLeftover);
    const overwrites = effects.some(({ before }) => before);
    // Skip the copies if the journal cannot be written: nothing would refer to them.
    if (overwrites) await recorder.flush();
    if (!recorder.isWriting) return;
    for (const effect of effects) if (getsSecret(call, effect)) copies.markSecret(effect.path);
    if (builtIn?.fileAccess === 'write') {
      for (const effect of effects) this.#snapshots.set(effect, await takeSnapshot(effect, copies));
      recorder.add({ kind: 'snapshot', key, paths: effects.flatMap((effect) => this.#snapshots.get(effect) ?? []) });
    }
    await recorder.flush({ durable: overwrites });
  }

  /** Writes the snapshot again without the effects that were not carried out, so that a revert leaves those paths alone. */
  async afterFailure({ key, builtIn }: ResourceCall, change: Change): Promise<void> {
    if (builtIn?.fileAccess !== 'write') return;
    const paths: PathState[] = [];
    for (const effect of fileEffectsOf(change)) {
      // The removal of a tree may have got part of the way.
      const isUntouched = !effect.entries && (await isPending(effect).catch(() => false));
      if (!isUntouched) paths.push(...(this.#snapshots.get(effect) ?? []));
    }
    this.recorder.add({ kind: 'snapshot', key, paths });
  }

  async afterChange(call: ResourceCall, change: Change, { result }: InstanceOutput): Promise<void> {
    if (!this.recorder.isWriting) return;
    // An edit is reverted by its states if its file turns out to hold a secret.
    const isByStates =
      call.builtIn?.fileAccess !== 'write' || fileEffectsOf(change).some((it) => it.writeKind === 'edit');
    if (isByStates && result.state === 'changed' && !result.runsCommand) {
      this.recorder.add(await readRevertInfo(call, result.actual));
    }
  }
}

/** Forwards a run's events, and inserts history warnings after the first event and before the last. */
class EventRelay {
  readonly #warned = new Set<string>();
  readonly #held: RunEvent[] = [];
  #hasStarted = false;

  constructor(
    private readonly onEvent: RunRequest['onEvent'],
    private readonly context: Context,
  ) {}

  /** Holds back `finished`, so that the journal is complete by the time a listener receives it. */
  pass(event: RunEvent): void {
    if (event.kind === 'finished') this.#held.push(event);
    else this.onEvent?.(event);
    if (event.kind !== 'started') return;
    this.#hasStarted = true;
    this.release();
  }

  warn(text: string): void {
    if (this.#warned.has(text)) return;
    this.#warned.add(text);
    if (this.context.traceLevel === 'error') return;
    if (!this.onEvent) this.context.log('warn', text);
    else if (this.#hasStarted) this.onEvent({ kind: 'message', level: 'warn', text });
    else this.#held.push({ kind: 'message', level: 'warn', text });
  }

  release(): void {
    for (const event of this.#held.splice(0)) this.onEvent?.(event);
  }
}

/**
 * Opens a journal for a request that says who started it, and closes it after the work. Whatever goes wrong with the
 * journal is a warning, and the run goes on.
 *
 * @param work Gets the request with a listener that also writes each event to the journal.
 */
export async function withJournal(
  request: RunRequest,
  context: Context,
  work: (request: RunRequest, journal?: ChangeJournal) => Promise<RunResult>,
): Promise<RunResult> {
  if (request.startedBy === undefined) return work(request);
  const history = new History(context.env);
  const { journals } = history;
  const relay = new EventRelay(request.onEvent, context);
  const warnOf = (consequence: string) => (error: unknown) =>
    relay.warn(`${consequence} ${fileFailure('write to', journals.path, error).message}`);

  const retention = await history.retention().catch((error: unknown) => {
    relay.warn(`No old run is removed from the history, as its limits cannot be read. ${messageOf(error)}`);
  });
  const time = new Date();
  const id = newJournalId(request.operation, time);
  const { snapshotMegabytes } = retention ?? retentionModel.parse({});
  const onCopyError = warnOf('A copy of a file is missing from the history, so a revert cannot put it back.');
  const copies = new FileCopies(
    journals.filesOf(id),
    snapshotMegabytes,
    context.secrets,
    history.secretPaths,
    onCopyError,
  );
  const writer = journals.create(id, warnOf('The history lacks all or part of this run.'));
  const recorder = new Recorder(writer, copies, request, context);
  recorder.start(headerOf(request, context, request.startedBy, time));

  const onEvent = (event: RunEvent): void => {
    recorder.event(event);
    relay.pass(event);
  };
  const result = await work({ ...request, onEvent }, new RevertJournal(recorder, copies));

  await recorder.close();
  if (retention && recorder.isWriting)
    await history.prune(id, retention).catch(warnOf('Old runs stay in the history.'));
  relay.release();
  return result;
}
