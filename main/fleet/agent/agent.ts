import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { suppliedFrom } from '#shared/document/parameter-source';
import { reportOfRun, type NodeReport } from '#shared/fleet/report';
import { asFailure, failure } from '#shared/problem/failure';
import type { RunEvent } from '#shared/run/events';
import { toValue } from '#shared/value/plain';
import type { Value } from '#shared/value/value';
import { run } from '../../apply/apply';
import { watchDrift, type Watch } from '../../apply/watch';
import type { Context } from '../../engine/context';
import type { Configuration, RunRequest, RunResult } from '../../engine/run/request';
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

class Agent {
  readonly #store: AgentStore;
  /** Pulled in this round. It becomes the last good one when a run of it has got as far as its instances. */
  #unproven: Assignment | undefined;

  constructor(
    private readonly options: AgentOptions,
    private readonly context: Context,
  ) {
    this.#store = new AgentStore(options.connection, options.node, context);
  }

  async configurationIn(root: string): Promise<Configuration> {
    const { document, text, parameters, files } = await this.#pull();
    await rm(root, { recursive: true, force: true });
    const configRoot = await unpack(document, files, root);
    return { document: { file: document, text }, configRoot, parameters: suppliedFrom(parameters) };
  }

  /** An ordinary run, whose report is on disk before any attempt to send it. */
  readonly run = async (request: RunRequest, context: Context): Promise<RunResult> => {
    const events: RunEvent[] = [];
    const startedAt = new Date().toISOString();
    const onEvent = (event: RunEvent): void => {
      events.push(event);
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
    if (this.#unproven && events.some(({ kind }) => kind === 'planned'))
      await this.#warnIfFails(this.#store.saveAssignment(this.#unproven));
    this.#unproven = undefined;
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
    this.#unproven = undefined;
    try {
      const answer = await callServer(connection, `${API}/nodes/${encodeURIComponent(node)}/configuration`, signal);
      this.#unproven = readAssignment(answer);
      return this.#unproven;
    } catch (error) {
      if (isWithdrawal(error)) await this.#store.removeAssignment();
      const kept = signal.aborted ? undefined : await this.#store.loadAssignment();
      if (!kept) throw error;
      this.context.log('warn', `${asFailure(error).message} The last good configuration is used.`);
      return kept;
    }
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
      source: () => agent.configurationIn(join(folder, 'workspace')),
      startedBy: 'agent',
      run: agent.run,
      async sink(check) {
        await agent.sendReports();
        await options.sink(check);
      },
    }),
  );
}
