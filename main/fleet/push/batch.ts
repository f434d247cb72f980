import { randomUUID } from 'node:crypto';
import { link, mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { sha256Of } from '#platform/digest';
import { makeTemporaryFolder } from '#platform/make-folder';
import type { Context } from '../../engine/context';
import { runPlaybook } from './ansible';
import { encrypt, newKey } from './cipher';
import type { EngineBundle } from './engine-bundle';
import { SEPARATOR, type JobFiles } from './job';
import type { JobPayload } from './job-maker';
import { parseNodeResult, resultTask, type NodeResult } from './node-result';
import { formatPlaybook, nodePlay, stopPlaybook } from './node-tasks';

export interface BatchRequest {
  readonly inventory: string;
  readonly forks?: number;
  readonly become?: boolean;
  readonly bundle: EngineBundle;
  /** By node, in running order. */
  readonly payloads: ReadonlyMap<string, JobPayload>;
  /** Called when Ansible has reached the node. */
  readonly onStart: (node: string) => void;
  readonly onResult: (result: NodeResult) => void;
}

const KEY_VARIABLE = 'DSC_CONSOLE_JOB_KEY';
/** How long the nodes have to send their partial results after they are told to stop. */
const SHUTDOWN_GRACE_MS = 12_000;

const HOST_DIGEST = "(inventory_hostname | hash('sha256'))";

const jobPart = (extension: string): string =>
  `lookup('ansible.builtin.file', playbook_dir ~ '/jobs/' ~ ${HOST_DIGEST} ~ '.${extension}')`;
const JOB = `[lookup('ansible.builtin.env', '${KEY_VARIABLE}'), ${jobPart('job')}, ${jobPart('files')}] | join('${SEPARATOR}')`;

/** One run of ansible-playbook, from a private folder. */
class Batch {
  /** Ansible can take a job only from a file, so the files are encrypted with a key that is never stored. */
  readonly #key = newKey();
  readonly #sentinel = `'sentinel-${randomUUID()}-' ~ ${HOST_DIGEST}`;
  readonly #running = new Set<string>();
  readonly #finished = new Set<string>();
  /** Kills Ansible. The context's signal only starts a graceful shutdown. */
  readonly #end = new AbortController();
  #isStopping = false;

  constructor(
    private readonly request: BatchRequest,
    private readonly folder: string,
    private readonly context: Context,
  ) {}

  async run(): Promise<string> {
    const { bundle, become = false, payloads } = this.request;
    const { basics, vars, tasks, outcome } = nodePlay({ bundle, become, job: JOB, sentinel: this.#sentinel });
    // With this strategy no node waits for another, so each sends its result as soon as it is done.
    const play = {
      name: 'DSC Console',
      ...basics,
      strategy: 'host_pinned',
      vars,
      tasks: [...tasks, resultTask(outcome)],
    };
    await this.#writeJobs();
    const args = await this.#writePlaybook('run', formatPlaybook(play), [...payloads.keys()]);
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
    for (const [node, { job, files }] of this.request.payloads) {
      const path = join(this.folder, 'jobs', sha256Of(node));
      const same = written.get(files);
      await writeFile(`${path}.job`, encrypt(job, this.#key));
      await (same ? link(same, `${path}.files`) : writeFile(`${path}.files`, encrypt(files, this.#key)));
      written.set(files, same ?? `${path}.files`);
    }
  }

  async #writePlaybook(name: string, playbook: string, nodes: readonly string[]): Promise<string[]> {
    const { inventory, forks } = this.request;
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
    if (
      reached !== undefined &&
      this.request.payloads.has(reached) &&
      !this.#isStopping &&
      !this.#running.has(reached)
    ) {
      this.#running.add(reached);
      this.request.onStart(reached);
    }
    const result = parseNodeResult(line);
    if (result) this.#onResult(result);
    else this.context.log('trace', line);
  }

  #onResult(result: NodeResult): void {
    if (!this.request.payloads.has(result.node) || this.#finished.has(result.node)) return;
    this.#finished.add(result.node);
    this.#running.delete(result.node);
    this.request.onResult(result);
    if (this.#isStopping && this.#running.size === 0) this.#end.abort();
  }

  /**
   * Deletes the job files so that no further node can start, then tells running nodes to stop and awaits their results.
   */
  async #stop(): Promise<void> {
    const timer = setTimeout(() => this.#end.abort(), SHUTDOWN_GRACE_MS);
    this.#end.signal.addEventListener('abort', () => clearTimeout(timer));
    try {
      await rm(join(this.folder, 'jobs'), { recursive: true });
      this.#isStopping = true;
      if (this.#running.size === 0) this.#end.abort();
      else await this.#removeSentinels();
    } catch {
      this.#end.abort();
    }
  }

  async #removeSentinels(): Promise<void> {
    const playbook = stopPlaybook(this.#sentinel, this.request.become ?? false);
    const args = await this.#writePlaybook('stop', playbook, [...this.#running]);
    await runPlaybook(args, (line) => this.context.log('trace', line), { ...this.context, signal: this.#end.signal });
  }
}

/** Runs each node's job. Returns Ansible's last lines of stderr, which explain any node that sent no result. */
export async function runBatch(request: BatchRequest, context: Context): Promise<string> {
  const folder = await makeTemporaryFolder('dsc-console-fleet-', context.env.TMPDIR);
  try {
    return await new Batch(request, folder, context).run();
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
