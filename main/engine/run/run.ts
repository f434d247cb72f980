import pLimit from 'p-limit';
import { evaluateOutputs } from '#shared/document/outputs';
import { sameType } from '#shared/manifest/type-name';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { asFailure, cancelled, Failure } from '#shared/problem/failure';
import { redactDiagnostic } from '#shared/run/redact';
import type { Restart } from '#shared/run/restart';
import { mapEntries, redactMarked, type ValueMap } from '#shared/value/value';
import type { Context } from '../context';
import { hostsOf } from '../powershell/run-hosts';
import { SecretPaths } from '../resource/secret-paths';
import { Applier, type ChangeJournal } from './applier';
import type { PinnedInputs } from './child';
import { DocumentRun, type FailedInstance } from './document-run';
import { EffectSummaries } from './effect-summaries';
import { loadChild } from './load';
import type { Plan } from './plan';
import { Planner } from './planner';
import { printedExport, printedResults } from './printed';
import { Reporter } from './reporter';
import type { RunRequest, RunResult } from './request';
import type { Elevator } from './resource-call';
import { createRunContext } from './run-context';

const READS_AT_ONCE = 8;

/** What main/apply provides for a run. The engine itself neither locks, prompts nor stores anything. */
export interface RunServices {
  /** For a set: it changes only what this lists. */
  readonly plan?: Plan;
  /** For a preview that is to be compared with an earlier one: that one's time. */
  readonly time?: Date;
  readonly journal?: ChangeJournal;
  readonly elevator?: Elevator;
  /** For a preview: gives the `planHash` of its last event. */
  readonly hashPlan?: (plan: Plan) => string;
}

interface Ending {
  readonly printed?: ValueMap;
  readonly plan?: Plan;
  readonly failed?: readonly FailedInstance[];
  /** What went wrong apart from the instances. */
  readonly failure?: Failure;
  readonly outputs?: ValueMap;
  readonly restarts?: readonly Restart[];
}

class Run {
  readonly #startedAt = new Date();
  readonly #reporter: Reporter;
  readonly #summaries: EffectSummaries;

  constructor(
    private readonly request: RunRequest,
    private readonly context: Context,
    private readonly services: RunServices,
  ) {
    this.#reporter = new Reporter(context, request.onEvent);
    this.#summaries = new EffectSummaries(new SecretPaths(context.env));
  }

  async complete(): Promise<RunResult> {
    const { operation, document } = this.request;
    this.#reporter.emit({ kind: 'started', operation, file: document.file, startedAt: this.#startedAt.toISOString() });
    const ending = await this.#walk().catch((error: unknown): Ending => ({ failure: asFailure(error) }));
    const { printed, plan, failed = [], outputs, restarts = [] } = ending;
    const problems = [...(ending.failure?.diagnostics ?? [])];
    const kind = ending.failure?.kind ?? (failed.length > 0 ? 'failed' : undefined);

    this.#reporter.emit({
      kind: 'finished',
      endedAt: new Date().toISOString(),
      status: kind === undefined ? 'succeeded' : kind === 'cancelled' ? 'cancelled' : 'failed',
      failure: kind,
      problems,
      outputs,
      restarts: [...restarts],
      diffs: this.#summaries.diffs(),
      planHash: plan && this.services.hashPlan?.(plan),
    });

    const instanceCauses = failed.filter(({ failure }) => failure.kind !== 'cancelled').flatMap(causesOf);
    const causes = [...instanceCauses, ...problems].map((cause) => redactDiagnostic(cause, this.context.secrets));
    return { printed: printed && mapEntries(printed, redactMarked), plan, failure: kind && new Failure(kind, causes) };
  }

  async #walk(): Promise<Ending> {
    const { request, services } = this;
    const { operation, only, keepGoing = false, assumeUnchanged = false } = request;
    const executables = operation === 'set' ? undefined : new Map<string, Promise<string>>();
    const context = { ...this.context, log: this.#reporter.logFor(), executables };
    const [summaries, { elevator }] = [this.#summaries, services];
    const planner = operation === 'preview' ? new Planner(request, summaries, elevator) : undefined;
    const applier = operation === 'set' ? new Applier(request, { ...services, summaries }) : undefined;
    const pinned: PinnedInputs | undefined = planner
      ? { time: services.time ?? this.#startedAt, sources: new Map() }
      : services.plan?.pinned;

    const { run, top } = await createRunContext(request, context, pinned);
    const loaded = await loadChild(top, operation, run, run.context);
    const documentRun = new DocumentRun(loaded, {
      run,
      operation,
      reporter: this.#reporter,
      nesting: { ...top.nesting, overlay: planner?.overlay },
      limit: pLimit(request.parallel ?? (operation === 'set' ? 1 : READS_AT_ONCE)),
      planner,
      applier,
      elevator,
      dscCompatible: request.dscCompatible ?? (operation === 'set' && !services.plan),
      keepGoing,
      assumeUnchanged,
      restarts: [],
    });
    const { completed, failed, restarts } = await documentRun.walk(only);

    let runFailure = context.signal.aborted ? cancelled() : undefined;
    let outputs: ValueMap | undefined;
    // Outputs may read any instance, so a run of a selection has none.
    if (!runFailure && failed.length === 0 && !only && operation !== 'preview' && operation !== 'export') {
      try {
        const values = await evaluateOutputs(
          loaded.document,
          { ...loaded.scope, results: documentRun.results },
          context.log,
        );
        outputs = values.size > 0 ? mapEntries(values, (value) => context.secrets.markSecrets(value)) : undefined;
      } catch (error) {
        runFailure = new Failure('failed', asFailure(error).diagnostics);
      }
    }

    const plan =
      planner && pinned && !runFailure
        ? { entries: planner.entries, pinned, only, secretPaths: summaries.secretPaths }
        : undefined;
    const ending = { plan, failed, failure: runFailure, outputs, restarts };
    const hadErrors = runFailure !== undefined || failed.length > 0;
    const facts = { operation, startedAt: this.#startedAt, endedAt: new Date(), isElevated: run.isElevated, restarts };
    if (operation === 'export') {
      return hadErrors ? ending : { ...ending, printed: printedExport(facts, completed, loaded.document.metadata) };
    }
    const errors = failed.map(({ expanded: { name, instance }, failure: { message } }) => ({
      name,
      type: instance.type,
      message: context.secrets.redact(message),
    }));
    return { ...ending, printed: printedResults(facts, completed, { errors, hadErrors, outputs }) };
  }
}

function causesOf({ expanded: { name, instance }, failure: { diagnostics } }: FailedInstance): Diagnostic[] {
  const subject = name === '' ? instance.type : `'${name}' (${instance.type})`;
  // Strip the type prefix from a resource's own errors: the message already names the type.
  const lead = `${instance.type}: `;
  const withoutLead = (text: string): string =>
    sameType(text.slice(0, lead.length), lead) ? text.slice(lead.length) : text;
  return diagnostics.map((cause) => ({ ...cause, message: `${subject} failed: ${withoutLead(cause.message)}` }));
}

/** Runs an operation over a document. It never throws: whatever goes wrong is in the events and in the result. */
export const runDocument = (request: RunRequest, context: Context, services: RunServices = {}): Promise<RunResult> =>
  hostsOf(context).keepAliveDuring(() => new Run(request, context, services).complete());
