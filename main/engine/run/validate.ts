import { groupKindOf, holdsDocument, type Instance } from '#shared/document/document';
import { DiagnosticCollector } from '#shared/document/evaluate-at';
import { evaluateProperties, isEnabled, type ExpandedInstance } from '#shared/document/expand';
import type { InstanceGraph } from '#shared/document/instance-graph';
import { errorAt, within } from '#shared/document/origin';
import { isPublishedSchema } from '#shared/document/schema-uri';
import { validateWritten } from '#shared/document/validate-written';
import { editionOf, ownEditionOf } from '#shared/manifest/powershell';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { Failure } from '#shared/problem/failure';
import { redactDiagnostic } from '#shared/run/redact';
import type { ValueMap } from '#shared/value/value';
import type { Context } from '../context';
import { readChild, type Child, type Nesting } from './child';
import { problemsIn, withoutSecretExcerpts } from './instance-failure';
import { bindChild, buildGraph, discoversLate, type Bound } from './load';
import { readNested } from './nested-instances';
import type { Configuration } from './request';
import { createRunContext, type RunContext } from './run-context';

async function checkProperties(instance: Instance, run: RunContext, context = run.context): Promise<Diagnostic[]> {
  const { properties } = instance;
  const resource = await run.types.openResourceFor(instance, context);
  const schema = await resource.schema(context);
  if (!schema || !properties) return [];
  const problems = problemsIn(instance, validateWritten(schema, properties));
  return withoutSecretExcerpts(problems, await resource.markSecrets(properties, context));
}

/** Undefined if the instance is skipped, or its properties need the results of a run. */
async function evaluateEarly(expanded: ExpandedInstance, run: RunContext): Promise<ValueMap | undefined> {
  const { scope } = expanded;
  const properties = await new DiagnosticCollector().attempt(async () =>
    (await isEnabled(expanded, scope)) ? evaluateProperties(expanded, scope) : undefined,
  );
  run.context.secrets.remember(properties ?? null);
  return properties;
}

/** The instances under one of our PowerShell adapters. Another adapter alone knows what its items mean. */
async function checkNested(
  expanded: ExpandedInstance,
  outer: Bound,
  run: RunContext,
  collector: DiagnosticCollector,
): Promise<void> {
  const adapter = await new DiagnosticCollector().attempt(() =>
    run.types.openResourceFor(expanded.instance, run.context),
  );
  const properties =
    adapter?.entry.kind === 'adapter' && ownEditionOf(adapter.entry) && (await evaluateEarly(expanded, run));
  if (!properties) return;
  const { bound, narrow } = readNested(expanded.instance, properties, outer);
  const context = narrow(run.context);
  const lookUp = discoversLate(outer.document) ? new DiagnosticCollector() : collector;
  for (const instance of bound.document.instances)
    collector.add(...((await lookUp.attempt(() => checkProperties(instance, run, context))) ?? []));
  await buildGraph(bound, 'test', run, context);
}

/** The document of an Include. Undefined if its properties are not known yet. */
async function includedBy(
  expanded: ExpandedInstance,
  graph: InstanceGraph,
  nesting: Nesting,
  run: RunContext,
): Promise<Child | undefined> {
  const { instance } = expanded;
  const properties = await evaluateEarly(expanded, run);
  if (!properties) return undefined;
  const read = (): Promise<Child> => readChild(instance, properties, nesting, run.types.catalog, run.context);
  // Tolerate an unreadable file if the Include has dependencies: one of them may write it.
  return graph.needsOf(expanded).dependencies.length > 0 ? new DiagnosticCollector().attempt(read) : read();
}

async function checkDocument(child: Child, run: RunContext, collector: DiagnosticCollector): Promise<void> {
  const bound = await bindChild(child, 'test', run, run.context);
  const { document } = bound;
  if (document.schema !== undefined && !isPublishedSchema(document.schema)) {
    const message = `The $schema '${document.schema}' is not a published one.`;
    collector.add(errorAt(within(document.origin, '$schema'), 'unknown-schema', message));
  }
  const checkInner = (find: () => Promise<Child | undefined>): Promise<void> =>
    collector.attempt(async () => {
      const inner = await find();
      if (inner) await checkDocument(inner, run, collector);
    });

  const graph = await collector.attempt(() => buildGraph(bound, 'test', run, run.context));
  for (const instance of document.instances) {
    if (holdsDocument(instance)) {
      await checkInner(() => readChild(instance, instance.properties, child.nesting, run.types.catalog, run.context));
    } else {
      // Under late discovery a missing type is no fault yet.
      const lookUp = discoversLate(document) ? new DiagnosticCollector() : collector;
      collector.add(...((await lookUp.attempt(() => checkProperties(instance, run))) ?? []));
    }
  }
  if (!graph) return;
  for (const expanded of graph.instances) {
    const isInclude = groupKindOf(expanded.instance.type) === 'include';
    if (isInclude) await checkInner(() => includedBy(expanded, graph, child.nesting, run));
    if (editionOf(expanded.instance.type)) await collector.attempt(() => checkNested(expanded, bound, run, collector));
  }
}

/** What makes a document invalid, found without calling any resource. Fails as a run would before it starts. */
export async function validateConfiguration(
  configuration: Configuration,
  context: Context,
): Promise<readonly Diagnostic[]> {
  const redact = (causes: readonly Diagnostic[]): Diagnostic[] =>
    causes.map((cause) => redactDiagnostic(cause, context.secrets));
  try {
    const { run, top } = await createRunContext(configuration, context);
    const collector = new DiagnosticCollector();
    await checkDocument(top, run, collector);
    return redact(collector.diagnostics);
  } catch (error) {
    throw error instanceof Failure ? new Failure(error.kind, redact(error.diagnostics)) : error;
  }
}
