import pLimit from 'p-limit';
import { evaluateOutputs } from '#shared/document/outputs';
import { sameType } from '#shared/manifest/type-name';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { asFailure, cancelled, Failure } from '#shared/problem/failure';
import { redactDiagnostic } from '#shared/run/redact';
import type { Restart } from '#shared/run/restart';
import { mapEntries, redactMarked, type ValueMap } from '#shared/value/value';
import type { Context } from '../context';
import { DocumentRun } from './document-run';
import { tellEffects } from './effects';
import { loadChild } from './load';
import type { Fault } from './pass';
import { printedExport, printedResults } from './printed';
import { Reporter } from './reporter';
import type { RunRequest, RunResult } from './request';
import { createRunContext } from './run-context';
import { wrapTurns } from './turn';

const READS_AT_ONCE = 8;

interface Ending {
  readonly printed?: ValueMap;
  readonly faults?: readonly Fault[];
  /** What went wrong apart from the instances. */
  readonly failure?: Failure;
  readonly outputs?: ValueMap;
  readonly restarts?: readonly Restart[];
}

async function runToEnd(request: RunRequest, context: Context, reporter: Reporter, startedAt: Date): Promise<Ending> {
  const { operation, only, keepGoing = false, assumeUnchanged = false } = request;
  const { site, top } = await createRunContext(
    request,
    operation === 'preview' ? { ...context, vacated: new Set() } : context,
  );
  const loaded = await loadChild(top, operation, site, site.context);
  const limit = pLimit(request.parallel ?? (operation === 'set' ? 1 : READS_AT_ONCE));
  const run = new DocumentRun(loaded, {
    site,
    operation,
    reporter,
    nesting: top.nesting,
    limit,
    takeTurn: wrapTurns([tellEffects, ...(request.wrappers ?? [])]),
    keepGoing,
    assumeUnchanged,
    restarts: [],
  });
  const { finished, faults, restarts } = await run.run(only);

  let runFailure = context.signal.aborted ? cancelled() : undefined;
  let outputs: ValueMap | undefined;
  // Outputs may read any instance, so a run of a selection has none.
  if (!runFailure && faults.length === 0 && !only && operation !== 'preview' && operation !== 'export') {
    try {
      const values = await evaluateOutputs(loaded.document, { ...loaded.scope, results: run.results }, context.log);
      outputs = values.size > 0 ? mapEntries(values, (value) => context.secrets.markSecrets(value)) : undefined;
    } catch (error) {
      runFailure = new Failure('failed', asFailure(error).diagnostics);
    }
  }

  const ending = { faults, failure: runFailure, outputs, restarts };
  const hadErrors = runFailure !== undefined || faults.length > 0;
  const facts = { operation, startedAt, endedAt: new Date(), isElevated: site.isElevated, restarts };
  if (operation === 'export')
    return hadErrors ? ending : { ...ending, printed: printedExport(facts, finished, loaded.document.metadata) };
  const errors = faults.map(({ member, failure: { message } }) => ({
    name: member.name,
    type: member.instance.type,
    message: context.secrets.redact(message),
  }));
  return { ...ending, printed: printedResults(facts, finished, { errors, hadErrors, outputs }) };
}

function causesOf({ member: { name, instance }, failure: { diagnostics } }: Fault): Diagnostic[] {
  const subject = name === '' ? instance.type : `'${name}' (${instance.type})`;
  // A resource's own errors start with its type, which the subject has already.
  const lead = `${instance.type}: `;
  const ownWords = (text: string): string =>
    sameType(text.slice(0, lead.length), lead) ? text.slice(lead.length) : text;
  return diagnostics.map((cause) => ({ ...cause, message: `${subject} failed: ${ownWords(cause.message)}` }));
}

/** Runs an operation over a document. It never throws: whatever goes wrong is in the events and in the report. */
export async function runConfiguration(request: RunRequest, context: Context): Promise<RunResult> {
  const reporter = new Reporter(context, request.onEvent);
  const startedAt = new Date();
  reporter.emit({
    kind: 'started',
    operation: request.operation,
    file: request.document.file,
    startedAt: startedAt.toISOString(),
  });
  const ending = await runToEnd(request, { ...context, log: reporter.logFor() }, reporter, startedAt).catch(
    (error: unknown): Ending => ({ failure: asFailure(error) }),
  );

  const { faults = [], outputs, restarts = [] } = ending;
  const problems = [...(ending.failure?.diagnostics ?? [])];
  const kind = ending.failure?.kind ?? (faults.length > 0 ? 'failed' : undefined);
  const status = kind === undefined ? 'succeeded' : kind === 'cancelled' ? 'cancelled' : 'failed';
  reporter.emit({
    kind: 'finished',
    endedAt: new Date().toISOString(),
    status,
    failure: kind,
    problems,
    outputs,
    restarts: [...restarts],
  });

  const instanceCauses = faults.filter((fault) => fault.failure.kind !== 'cancelled').flatMap(causesOf);
  const causes = [...instanceCauses, ...problems].map((cause) => redactDiagnostic(cause, context.secrets));
  return {
    printed: ending.printed && mapEntries(ending.printed, redactMarked),
    failure: kind && new Failure(kind, causes),
  };
}
