import { randomUUID } from 'node:crypto';
import { link, mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sha256Of } from '#platform/digest';
import type { Context } from '../../engine/context';
import { runPlaybook } from './ansible';
import { encrypt, newKey } from './cipher';
import type { EngineBundle } from './engine-bundle';
import { SEPARATOR, type JobFiles } from './job';
import type { JobPayload } from './job-maker';
import { answerIn, answerTask, type Answer } from './node-answer';
import { formatPlaybook, nodePlay, withdrawalPlaybook } from './node-tasks';

export interface BatchRequest {
  readonly inventory: string;
  readonly forks?: number;
  readonly become?: boolean;
  readonly cargo: EngineBundle;
  /** By node, in running order. */
  readonly parcels: ReadonlyMap<string, JobPayload>;
  /** Called when Ansible has reached the node. */
  readonly onStart: (node: string) => void;
  readonly onAnswer: (answer: Answer) => void;
}

const KEY_VARIABLE = 'DSC_CONSOLE_JOB_KEY';
/** How long the nodes have to send their partial results after they are told to stop. */
const WIND_UP_MS = 12_000;

const HOST_DIGEST = "(inventory_hostname | hash('sha256'))";

const jobPart = (extension: string): string =>
  `lookup('ansible.builtin.file', playbook_dir ~ '/jobs/' ~ ${HOST_DIGEST} ~ '.${extension}')`;
const JOB = `[lookup('ansible.builtin.env', '${KEY_VARIABLE}'), ${jobPart('job')}, ${jobPart('files')}] | join('${SEPARATOR}')`;

/** One run of ansible-playbook, from a private folder. */
class Batch {
  /** Ansible can take a job only from a file, so the files are encrypted with a key that is never stored. */
  readonly #key = newKey();
  readonly #ticket = `'ticket-${randomUUID()}-' ~ ${HOST_DIGEST}`;
  readonly #running = new Set<string>();
  readonly #answered = new Set<string>();
  /** Kills Ansible. The context's signal only starts a graceful shutdown. */
  readonly #end = new AbortController();
  #isStopping = false;

  constructor(
    private readonly order: BatchRequest,
    private readonly folder: string,
    private readonly context: Context,
  ) {}

  async run(): Promise<string> {
    const { cargo, become = false, parcels } = this.order;
    const { basics, vars, tasks, outcome } = nodePlay({ cargo, become, job: JOB, ticket: this.#ticket });
    // With this strategy no node waits for another, so each sends its result as soon as it is done.
    const play = {
      name: 'DSC Console',
      ...basics,
      strategy: 'host_pinned',
      vars,
      tasks: [...tasks, answerTask(outcome)],
    };
    await this.#writeJobs();
    const args = await this.#argumentsFor('run', formatPlaybook(play), [...parcels.keys()]);
    const { signal, env } = this.context;
    if (signal.aborted) return '';

    let stopping: Promise<void> | undefined;
    const stop = (): void => void (stopping = this.#stop());
    signal.addEventListener('abort', stop);
    try {
      const context = { ...this.context, env: { ...env, [KEY_VARIABLE]: this.#key }, signal: this.#end.signal };
      return await runPlaybook(args, (line) => this.#read(line), context);
    } finally {
      signal.removeEventListener('abort', stop);
      this.#end.abort();
      await stopping;
    }
  }

  async #writeJobs(): Promise<void> {
    const written = new Map<JobFiles, string>();
    await mkdir(join(this.folder, 'jobs'));
    for (const [node, { job, files }] of this.order.parcels) {
      const path = join(this.folder, 'jobs', sha256Of(node));
      const same = written.get(files);
      await writeFile(`${path}.job`, encrypt(job, this.#key));
      await (same ? link(same, `${path}.files`) : writeFile(`${path}.files`, encrypt(files, this.#key)));
      written.set(files, same ?? `${path}.files`);
    }
  }

  async #argumentsFor(name: string, playbook: string, nodes: readonly string[]): Promise<string[]> {
    const { inventory, forks } = this.order;
    const path = join(this.folder, name);
    await writeFile(`${path}.yaml`, playbook);
    await writeFile(`${path}.nodes`, nodes.join('\n'));
    return [
      `--inventory=${inventory}`,
      `--limit=@${path}.nodes`,
      ...(forks ? [`--forks=${forks}`] : []),
      `${path}.yaml`,
    ];
  }

  #read(line: string): void {
    const [, reached] = /^ok: \[(.+)\]$/.exec(line.trimEnd()) ?? [];
    if (reached !== undefined && this.order.parcels.has(reached) && !this.#isStopping && !this.#running.has(reached)) {
      this.#running.add(reached);
      this.order.onStart(reached);
    }
    const answer = answerIn(line);
    if (answer) this.#take(answer);
    else this.context.log('trace', line);
  }

  #take(answer: Answer): void {
    if (!this.order.parcels.has(answer.node) || this.#answered.has(answer.node)) return;
    this.#answered.add(answer.node);
    this.#running.delete(answer.node);
    this.order.onAnswer(answer);
    if (this.#isStopping && this.#running.size === 0) this.#end.abort();
  }

  /**
   * Deletes the job files so that no further node can start, then tells running nodes to stop and awaits their results.
   */
  async #stop(): Promise<void> {
    const timer = setTimeout(() => this.#end.abort(), WIND_UP_MS);
    this.#end.signal.addEventListener('abort', () => clearTimeout(timer));
    try {
      await rm(join(this.folder, 'jobs'), { recursive: true });
      this.#isStopping = true;
      if (this.#running.size === 0) this.#end.abort();
      else await this.#withdrawTickets();
    } catch {
      this.#end.abort();
    }
  }

  async #withdrawTickets(): Promise<void> {
    const playbook = withdrawalPlaybook(this.#ticket, this.order.become ?? false);
    const args = await this.#argumentsFor('stop', playbook, [...this.#running]);
    await runPlaybook(args, (line) => this.context.log('trace', line), { ...this.context, signal: this.#end.signal });
  }
}

/** Runs each node's job. Returns Ansible's last lines of stderr, which explain any node that sent no result. */
export async function runBatch(order: BatchRequest, context: Context): Promise<string> {
  const folder = await mkdtemp(join(context.env.TMPDIR ?? tmpdir(), 'dsc-console-fleet-'));
  try {
    return await new Batch(order, folder, context).run();
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
