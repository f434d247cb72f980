import type { PushEvent } from '#shared/fleet/push';
import { reportWithoutRun, type NodeReport, type ReportHead } from '#shared/fleet/report';
import type { ReportEntry } from '#shared/fleet/summary';
import { asFailure, errorDiagnostic, failure } from '#shared/problem/failure';
import { PLAN_CHANGED } from '#shared/run/events';
import { redactDiagnostic } from '#shared/run/redact';
import type { Catalog } from '../../engine/catalog/catalog';
import type { Context } from '../../engine/context';
import { reportOutlineOf } from '../reports/report-file';
import { ReportStore } from '../reports/report-store';
import { runBatch } from './batch';
import { readEngineBundle, type EngineBundle } from './engine-bundle';
import { selectNodes, type FleetNode, type NodeSelection } from './inventory';
import { JobMaker, planKeyFor, type JobPayload, type JobRequest } from './job-maker';
import { reportOfResult } from './node-result';

export interface PushRequest extends JobRequest, NodeSelection {
  readonly forks?: number;
  readonly become?: boolean;
  /** The path of a Node binary to copy to the nodes. */
  readonly nodeRuntime?: string;
  /** The plan hashes of a preview, by node. Other nodes are left out, and one whose plan is now another fails. */
  readonly reviewed?: ReadonlyMap<string, string>;
  readonly onEvent: (event: PushEvent) => void;
}

const CANCELLED = errorDiagnostic('cancelled', 'The run was cancelled before it started on this node.');
const ROLL_STOPPED = errorDiagnostic('roll-stopped', 'The rolling apply stopped before this node, as a batch failed.');
const NOT_HEARD = errorDiagnostic('not-heard', 'The run was cancelled, and the node did not say how far it had got.', {
  hint: 'Test the node to see where it stands.',
});

export const hasFailed = ({ status }: Pick<ReportEntry, 'status'>): boolean =>
  status === 'failed' || status === 'unreachable';

const HASH_SEPARATOR = ':';

/** Identifies both what a node was sent and what it planned from that. Absent if it made no plan. */
function planHashOf(payload: JobPayload | undefined, { events }: NodeReport): string | undefined {
  const last = events.at(-1);
  return payload && last?.kind === 'finished' && last.planHash
    ? payload.hash + HASH_SEPARATOR + last.planHash
    : undefined;
}

const batchesOf = <Item>(items: readonly Item[], size = items.length): Item[][] =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, index) => items.slice(index * size, (index + 1) * size));

class Push {
  readonly entries: ReportEntry[] = [];
  readonly #store: ReportStore;
  /** Reports are stored one after another, in the order of their coming. */
  #stored: Promise<void> = Promise.resolve();

  constructor(
    private readonly request: PushRequest,
    private readonly jobs: JobMaker,
    private readonly bundle: EngineBundle,
    private readonly context: Context,
  ) {
    this.#store = new ReportStore(jobs.root, context);
  }

  async run(nodes: readonly FleetNode[]): Promise<void> {
    for (const batch of batchesOf(nodes, this.request.serial)) {
      if (this.context.signal.aborted) this.#skip(batch, CANCELLED);
      else if (this.request.operation === 'set' && this.entries.some(hasFailed)) this.#skip(batch, ROLL_STOPPED);
      else await this.#runBatch(batch);
      await this.#stored;
    }
  }

  async #runBatch(nodes: readonly FleetNode[]): Promise<void> {
    const { context, request, bundle } = this;
    const payloads = await this.#payloadsFor(nodes);
    if (payloads.size === 0) return;
    const waiting = new Map(nodes.filter(({ name }) => payloads.has(name)).map((it) => [it.name, this.#subjectOf(it)]));
    const reached = new Set<string>();
    const complaints = await runBatch(
      {
        ...request,
        bundle,
        payloads,
        onStart(node) {
          reached.add(node);
          request.onEvent({ kind: 'nodeStarted', node });
        },
        onResult: (answer) => {
          const subject = waiting.get(answer.node);
          if (!subject) return;
          waiting.delete(answer.node);
          const report = reportOfResult(subject, answer, context.secrets);
          const lostItsJob = context.signal.aborted && report.status === 'failed' && report.events.length === 0;
          if (lostItsJob) this.#finish(reportWithoutRun(subject, 'skipped', [CANCELLED]));
          else this.#finish(report, planHashOf(payloads.get(answer.node), report));
        },
      },
      context,
    );
    const silence = errorDiagnostic('no-answer', `Ansible ended without a result for this node. ${complaints}`.trim());
    for (const [node, subject] of waiting) {
      if (!context.signal.aborted) this.#finish(reportWithoutRun(subject, 'failed', [silence]));
      else if (reached.has(node)) this.#finish(reportWithoutRun(subject, 'cancelled', [NOT_HEARD]));
      else this.#finish(reportWithoutRun(subject, 'skipped', [CANCELLED]));
    }
  }

  /** A node whose job cannot be made has failed, and the others go on. */
  async #payloadsFor(nodes: readonly FleetNode[]): Promise<Map<string, JobPayload>> {
    const { reviewed, operation } = this.request;
    const payloads = new Map<string, JobPayload>();
    for (const node of nodes) {
      try {
        const payload = await this.jobs.payloadFor(node);
        const [payloadHash, planHash] = reviewed?.get(node.name)?.split(HASH_SEPARATOR) ?? [];
        if (reviewed && payloadHash !== payload.hash) {
          const message =
            'The document, its files or its values have changed since the preview, so nothing was applied.';
          throw failure('failed', message, { code: PLAN_CHANGED, hint: 'Preview it again.' });
        }
        const planKey = operation === 'preview' || reviewed ? planKeyFor(node.name) : undefined;
        payloads.set(node.name, {
          ...payload,
          job: { ...payload.job, planKey, planHash: reviewed && (planHash ?? '') },
        });
      } catch (error) {
        const { kind, diagnostics } = asFailure(error);
        const causes = diagnostics.map((cause) => redactDiagnostic(cause, this.context.secrets));
        this.#finish(reportWithoutRun(this.#subjectOf(node), kind === 'cancelled' ? 'skipped' : 'failed', causes));
      }
    }
    return payloads;
  }

  #subjectOf({ name: node, scopes }: FleetNode): ReportHead {
    const { operation } = this.request;
    const startedAt = new Date().toISOString();
    return { node, scopes: new Map(scopes), document: this.jobs.path, operation, source: 'push', startedAt };
  }

  #skip(nodes: readonly FleetNode[], cause: typeof CANCELLED): void {
    for (const node of nodes) this.#finish(reportWithoutRun(this.#subjectOf(node), 'skipped', [cause]));
  }

  #finish(report: NodeReport, planHash?: string): void {
    this.#stored = this.#stored.then(async () => {
      const outline = (await this.#keep(report)) ?? reportOutlineOf('', report);
      this.entries.push(outline.entry);
      this.request.onEvent({ kind: 'nodeFinished', ...outline, report, planHash });
    });
  }

  /** Nothing was learnt of a node that was skipped, so its last report stays. */
  async #keep(report: NodeReport) {
    try {
      return report.status === 'skipped' ? undefined : await this.#store.add(report);
    } catch (error) {
      this.context.log('warn', `The report of '${report.node}' was not kept. ${asFailure(error).message}`);
      return undefined;
    }
  }
}

/**
 * Runs a document on the nodes of an inventory, and keeps their reports. It fails only for what concerns all of them,
 * before any is reached. What goes wrong on one node is in its entry.
 */
export async function push(request: PushRequest, catalog: Catalog, context: Context): Promise<ReportEntry[]> {
  const jobs = await JobMaker.open(request, catalog, context);
  const [selected, bundle] = await Promise.all([
    selectNodes(request, jobs.folder.workspace, context),
    readEngineBundle(request.nodeRuntime, context),
  ]);
  const nodes = selected.filter(({ name }) => request.reviewed?.has(name) ?? true);
  request.onEvent({ kind: 'planned', document: jobs.path, nodes: nodes.map(({ name }) => name) });
  const run = new Push(request, jobs, bundle, context);
  await run.run(nodes);
  return run.entries;
}
