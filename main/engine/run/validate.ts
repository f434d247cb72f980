import { groupKindOf, holdsDocument, type Instance } from '#shared/document/document';
import { DiagnosticCollector } from '#shared/document/evaluate-at';
import { evaluateProperties, isEnabled, type ExpandedInstance } from '#shared/document/expand';
import type { InstanceGraph } from '#shared/document/instance-graph';
import { errorAt, within } from '#shared/document/origin';
import { isPublishedSchema } from '#shared/document/schema-uri';
import { validateWritten } from '#shared/document/validate-written';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { Failure } from '#shared/problem/failure';
import { redactDiagnostic } from '#shared/run/redact';
import type { Context } from '../context';
import { readChild, type Child, type Nesting } from './child';
import { problemsIn, withoutSecretExcerpts } from './instance-failure';
import { bindChild, buildGraph, discoversLate } from './load';
import type { Configuration } from './request';
import { createRunContext, type RunContext } from './run-context';

async function checkProperties(instance: Instance, run: RunContext): Promise<Diagnostic[]> {
  const { properties } = instance;
  const resource = await run.types.openResourceFor(instance, run.context);
  const schema = await resource.schema(run.context);
  if (!schema || !properties) return [];
  const problems = problemsIn(instance, validateWritten(schema, properties));
  return withoutSecretExcerpts(problems, await resource.markSecrets(properties, run.context));
}

/** The document of an Include. Undefined if the Include is skipped, or its properties need the results of a run. */
async function includedBy(
  expanded: ExpandedInstance,
  graph: InstanceGraph,
  nesting: Nesting,
  run: RunContext,
): Promise<Child | undefined> {
  const { instance, scope } = expanded;
  const properties = await new DiagnosticCollector().attempt(async () =>
    (await isEnabled(expanded, scope)) ? evaluateProperties(expanded, scope) : undefined,
  );
  if (!properties) return undefined;
  run.context.secrets.remember(properties);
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
