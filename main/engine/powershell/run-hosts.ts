// The PowerShell processes of a run: one for each edition, started when first needed and again after one has ended.
import { delimiter } from 'node:path';
import pLimit from 'p-limit';
import { splitPathList } from '#platform/environment';
import type { PowerShellEdition } from '#shared/manifest/powershell';
import { cached } from '#shared/value/once';
import type { Context } from '../context';
import { perRun } from '../per-run';
import type { PowerShellHost } from './host';
import { environmentFor, requirePowerShell } from './program';

/** Outside a run, a host waits this long for another call, as when a type is looked up and then used. */
const IDLE_MS = 1000;

export const SEARCH_VARIABLES = ['PATH', 'PSModulePath'] as const;
export type SearchVariable = (typeof SEARCH_VARIABLES)[number];

class RunHosts {
  /** The folders that the run's sets have added to each variable. Later calls get them, even in a new host. */
  readonly #addedFolders = new Map<SearchVariable, Set<string>>();
  readonly #hosts = new Map<PowerShellEdition, PowerShellHost>();
  readonly #queue = pLimit(1);
  #users = 0;
  #idleTimer: NodeJS.Timeout | undefined;

  /** Keeps the hosts alive until the work is done, however long it goes without calling one. */
  async keepAliveDuring<Result>(work: () => Promise<Result>): Promise<Result> {
    clearTimeout(this.#idleTimer);
    this.#users++;
    try {
      return await work();
    } finally {
      if (--this.#users === 0 && this.#hosts.size > 0)
        this.#idleTimer = setTimeout(() => this.#close(), IDLE_MS).unref();
    }
  }

  /** Gives the work the edition's host, when no other call is using one. */
  use<Result>(
    edition: PowerShellEdition,
    context: Context,
    work: (host: PowerShellHost) => Promise<Result>,
  ): Promise<Result> {
    return this.keepAliveDuring(() =>
      this.#queue(async () => {
        context.signal.throwIfAborted();
        const running = this.#hosts.get(edition);
        return work(running?.isAlive ? running : await this.#start(edition, context));
      }),
    );
  }

  addFolders(variable: SearchVariable, folders: readonly string[]): void {
    for (const folder of folders) cached(this.#addedFolders, variable, () => new Set()).add(folder);
  }

  /** A list of folders such as `PATH`, with those that the run has added. */
  withAddedFolders(variable: SearchVariable, list: string | undefined): string {
    return [...new Set([...splitPathList(list), ...(this.#addedFolders.get(variable) ?? [])])].join(delimiter);
  }

  async #start(edition: PowerShellEdition, context: Context): Promise<PowerShellHost> {
    const executable = await requirePowerShell(edition, context);
    const env = environmentFor(edition, context.env);
    const host = await (await import('./host')).PowerShellHost.start(executable, { ...context, env });
    this.#hosts.set(edition, host);
    return host;
  }

  #close(): void {
    for (const host of this.#hosts.values()) host.close();
    this.#hosts.clear();
    this.#addedFolders.clear();
  }
}

const ofRun = perRun<RunHosts>();

export const hostsOf = (context: Context): RunHosts => ofRun(context, '', () => new RunHosts());
