import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { suppliedFrom } from '#shared/document/parameter-source';
import { reportOfRun, type NodeReport } from '#shared/fleet/report';
import { isError, summarize, type Diagnostic } from '#shared/problem/diagnostic';
import { asFailure, failedWith, failure } from '#shared/problem/failure';
import type { RunEvent } from '#shared/run/events';
import { toValue } from '#shared/value/plain';
import type { Value } from '#shared/value/value';
import { run } from '../../apply/apply';
import { watchDrift, type Watch } from '../../apply/watch';
import type { Context } from '../../engine/context';
import type { Configuration, RunRequest, RunResult } from '../../engine/run/request';
import { validateConfiguration } from '../../engine/run/validate';
import { unpack, withPrivateFolder } from '../push/run-job';
import { AgentStore } from './agent-store';
import { callServer, ServerRefusal, type Connection } from './client';
import { API, assignmentModel, type Assignment } from './protocol';

export interface AgentOptions extends Omit<Watch, 'source' | 'startedBy'> {
  readonly connection: Connection;
  readonly node: string;
}

/** The server will never take such a report, so keeping it would hold up all that follow. */
const isPermanentlyRejected = (error: unknown): error is ServerRefusal =>
  error instanceof ServerRefusal && (error.status === 400 || error.status === 413);

/** The token is refused, or the node has no document. Any other refusal tells of a fault in the server's workspace. */
const isWithdrawal = (error: unknown): boolean =>
  error instanceof ServerRefusal && [401, 403, 404].includes(error.status);

function readAssignment(answer: Value): Assignment {
  const assignment = assignmentModel.safeParse(answer).data;
  if (!assignment) throw failure('failed', 'The server sent a configuration that this version cannot read.');
  if (!assignment.masked) return assignment;
  throw failure('failed', 'The server left out secrets or files, as it does for the admin.', {
    hint: "Give the agent the node's own token, from 'token create'.",
  });
}

async function layOut({ document, text, parameters, files }: Assignment, root: string): Promise<Configuration> {
  await rm(root, { recursive: true, force: true });
  const configRoot = await unpack(document, files, root);
  return { document: { file: document, text }, configRoot, parameters: suppliedFrom(parameters) };
}

/** What `config validate` finds on this machine. Its warnings are dropped, as the run repeats them. */
async function findErrors(configuration: Configuration, context: Context): Promise<readonly Diagnostic[]> {
  try {
    return (await validateConfiguration(configuration, { ...context, log: () => undefined })).filter(isError);
  } catch (error) {
    context.signal.throwIfAborted();
    return asFailure(error).diagnostics;
  }
}

/** Faults of a document that only a run shows: in a type that is discovered late, or in a property's expression. */
const LATE_FAULTS = [
  'unknown-type',
  'unknown-version',
  'unknown-adapter',
  'unknown-parameter',
  'unknown-variable',
  'unknown-function',
  'expression-syntax',
  'argument-count',
  'argument-type',
  'misplaced-function',
  'missing-value',
];

class Agent {
  readonly #store: AgentStore;
  /** Pulled and validated in this round. It becomes the last good one when a run of it has shown no late fault. */
  #unproven: Assignment | undefined;
  /** Why this round does not run the server's configuration. Each of its reports says so. */
  #fallbackNotice: string | undefined;

  constructor(
    private readonly options: AgentOptions,
    private readonly context: Context,
  ) {
    this.#store = new AgentStore(options.connection, options.node, context);
  }

  /** The server's configuration if it is valid on this machine, and otherwise the last good one. */
  async configurationIn(root: string, context: Context): Promise<Configuration> {
    this.#unproven = this.#fallbackNotice = undefined;
    let pulled: Assignment;
    try {
      pulled = await this.#pull();
    } catch (error) {
      const kept = this.options.signal.aborted || isWithdrawal(error) ? undefined : await this.#store.loadAssignment();
      if (!kept) throw error;
      return this.#fallBackOn(kept, asFailure(error).message, root);
    }

    const configuration = await layOut(pulled, root);
    const errors = await findErrors(configuration, context);
    if (errors.length === 0) {
      this.#unproven = pulled;
      return configuration;
    }
    const kept = await this.#store.loadAssignment();
    // With nothing better to run, the run itself reports the errors.
    if (!kept || isDeepStrictEqual(kept, pulled)) return configuration;
    return this.#fallBackOn(kept, `The new configuration is not taken. ${errors.map(summarize).join(' ')}`, root);
  }

  /** An ordinary run, whose report is on disk before any attempt to send it. */
  readonly run = async (request: RunRequest, context: Context): Promise<RunResult> => {
    const events: RunEvent[] = [];
    const startedAt = new Date().toISOString();
    const onEvent = (event: RunEvent): void => {
      events.push(event);
      if (event.kind === 'started' && this.#fallbackNotice !== undefined) {
        events.push({ kind: 'message', level: 'warn', text: this.#fallbackNotice });
      }
      request.onEvent?.(event);
    };
    const result = await run({ ...request, onEvent }, context);
    const operation = request.operation === 'set' ? 'set' : 'test';
    const subject = {
      node: this.options.node,
      scopes: new Map<string, string>(),
      document: request.document.file,
      operation,
      source: 'agent',
      startedAt,
    } as const;
    const report = reportOfRun(subject, events);
    // With a full or read-only disk, sending it at once is the only chance.
    await this.#warnIfFails(this.#store.enqueue(report).catch(() => this.#send(report)));
    const isComplete = events.some(({ kind }) => kind === 'planned') && !context.signal.aborted;
    if (this.#unproven && isComplete && !LATE_FAULTS.some((code) => failedWith(result.failure, code))) {
      await this.#warnIfFails(this.#store.saveAssignment(this.#unproven));
      this.#unproven = undefined;
    }
    return result;
  };

  sendReports(): Promise<void> {
    return this.#warnIfFails(
      this.#store.drain((report) => this.#send(report)),
      ' The reports will be sent later.',
    );
  }

  async #pull(): Promise<Assignment> {
    const { connection, node, signal } = this.options;
    try {
      return readAssignment(
        await callServer(connection, `${API}/nodes/${encodeURIComponent(node)}/configuration`, signal),
      );
    } catch (error) {
      if (isWithdrawal(error)) await this.#warnIfFails(this.#store.removeAssignment());
      throw error;
    }
  }

  #fallBackOn(kept: Assignment, reason: string, root: string): Promise<Configuration> {
    this.#fallbackNotice = `${reason} The last good configuration is used.`;
    this.context.log('warn', this.#fallbackNotice);
    return layOut(kept, root);
  }

  async #send(report: NodeReport): Promise<void> {
    try {
      await callServer(this.options.connection, `${API}/reports`, this.options.signal, toValue(report));
    } catch (error) {
      if (!isPermanentlyRejected(error)) throw error;
      this.context.log('warn', `The report of ${report.startedAt} is dropped. ${error.message}`);
    }
  }

  #warnIfFails(work: Promise<void>, consequence = ''): Promise<void> {
    return work.catch((error: unknown) => {
      this.context.log('warn', asFailure(error).message + consequence);
    });
  }
}

/** The drift watch, with the server as the source of the configuration and the sink of the reports. */
export async function runAgent(options: AgentOptions): Promise<void> {
  const agent = new Agent(options, await options.newContext());
  await withPrivateFolder((folder) =>
    watchDrift({
      ...options,
      source: (context) => agent.configurationIn(join(folder, 'workspace'), context),
      startedBy: 'agent',
      run: agent.run,
      async sink(check) {
        await agent.sendReports();
        await options.sink(check);
      },
    }),
  );
}
