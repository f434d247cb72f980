import { bindDocument } from '#shared/document/bind';
import { findConflicts } from '#shared/document/conflicts';
import { holdsDocument, type Document, type Instance } from '#shared/document/document';
import { DiagnosticCollector } from '#shared/document/evaluate-at';
import { buildInstanceGraph, type InstanceGraph } from '#shared/document/instance-graph';
import { writtenAt } from '#shared/document/origin';
import { readDocument } from '#shared/document/read';
import { checkVersion } from '#shared/document/version-directive';
import { writtenSecrets } from '#shared/document/written-secrets';
import type { Scope } from '#shared/expression/scope';
import type { ResourceEntry } from '#shared/manifest/entry';
import { isTypeName, typeKey } from '#shared/manifest/type-name';
import { isError, summarize, type Diagnostic } from '#shared/problem/diagnostic';
import { Failure, type FailureKind } from '#shared/problem/failure';
import type { Operation } from '#shared/run/events';
import { markSecret, type ValueMap } from '#shared/value/value';
import type { Context } from '../context';
import type { Child } from './child';
import { checkSecurityContext, checkSystemRoot, type RunContext } from './run-context';

/** A document that has passed every check that does not need the dependency graph. */
export interface Bound {
  readonly document: Document;
  readonly scope: Scope;
  /** Whether an instance's properties are a nested document, for a built-in or an external group. */
  readonly isGroup: (instance: Instance) => boolean;
}

export interface Loaded extends Bound {
  readonly graph: InstanceGraph;
}

function throwErrors(kind: FailureKind, diagnostics: readonly Diagnostic[]): void {
  const errors = diagnostics.filter(isError);
  if (errors.length > 0) throw new Failure(kind, errors);
}

/** Registers the document's plain-text secrets before anything can fail, so that no error quotes one. */
async function rememberWrittenSecrets(document: Document, { types: { catalog }, context }: RunContext): Promise<void> {
  const entries = new Map<string, ResourceEntry | undefined>(
    catalog.resources.map((entry) => [typeKey(entry.type), entry]),
  );
  const unlisted = new Set<string>();
  const schemaOf = (type: string): ValueMap | undefined => {
    const entry = entries.get(typeKey(type));
    if (!entry && isTypeName(type)) unlisted.add(type);
    const declared = entry?.manifest?.schema;
    return declared && 'embedded' in declared ? declared.embedded : entry?.schema;
  };
  const remember = (): void => {
    for (const origin of writtenSecrets(document, schemaOf))
      context.secrets.remember(markSecret(writtenAt(origin) ?? null));
  };
  remember();
  if (unlisted.size === 0) return;
  // The types of PowerShell modules are not in the list. The real lookup gives the warnings.
  for (const type of unlisted)
    entries.set(typeKey(type), await catalog.findAtHand({ type }, { ...context, log: () => undefined }));
  remember();
}

async function findTypes(
  document: Document,
  run: RunContext,
  context: Context,
): Promise<{ outsideGroups: Set<Instance>; missing: Diagnostic[] }> {
  const collector = new DiagnosticCollector();
  const outsideGroups = new Set<Instance>();
  for (const instance of document.instances) {
    const resource = await collector.attempt(() => run.types.openResourceFor(instance, context));
    if (resource?.entry.kind === 'group') outsideGroups.add(instance);
  }
  return { outsideGroups, missing: collector.diagnostics };
}

export const discoversLate = ({ directives }: Document): boolean => directives.resourceDiscovery === 'duringDeployment';

/** Checks shape, directives and types, the system root, then parameters and variables. The order decides exit codes. */
export async function bindChild(
  { origin, parameters, nesting }: Child,
  operation: Operation,
  run: RunContext,
  context: Context,
): Promise<Bound> {
  // An export may list one type twice, with two filters and no names.
  const { document, diagnostics } = readDocument(origin, { mayRepeatNames: operation === 'export' });
  await rememberWrittenSecrets(document, run);
  throwErrors('invalid', diagnostics);
  for (const warning of diagnostics) context.log('warn', summarize(warning));
  checkSecurityContext(document.directives.securityContext, origin, run);
  checkVersion(document);

  let types = discoversLate(document) ? undefined : await findTypes(document, run, context);
  if (types?.missing.length && nesting.depth > 0) {
    // A group is loaded when the run reaches it, when an earlier instance may have installed what it uses.
    await run.types.refresh(context);
    types = await findTypes(document, run, context);
  }
  throwErrors('invalid', types?.missing ?? []);
  if (nesting.depth === 0) await checkSystemRoot(run);

  const binding = await bindDocument(document, parameters, run.machine, {
    time: nesting.pinned?.time,
    holders: nesting.holders,
  });
  context.secrets.remember([binding.parameters, binding.variables]);
  throwErrors('binding', binding.diagnostics);
  const isGroup = (instance: Instance): boolean =>
    holdsDocument(instance) || types?.outsideGroups.has(instance) === true;
  return { document, scope: binding.scope, isGroup };
}

/** Builds the dependency graph and, for an operation that compares or changes, checks for conflicting instances. */
export async function buildGraph(
  { document, scope, isGroup }: Bound,
  operation: Operation,
  run: RunContext,
  context: Context,
): Promise<InstanceGraph> {
  const graph = await buildInstanceGraph(document, scope, {
    budget: run.budget,
    isGroup,
    ignoreDependsOn: operation === 'export',
  });
  throwErrors('invalid', graph.diagnostics);
  if (operation === 'get' || operation === 'export') return graph;

  // A type that is missing, or whose schema cannot be had, fails when the run reaches it.
  const schemaOf = (instance: Instance): Promise<ValueMap | undefined> =>
    new DiagnosticCollector().attempt(async () => (await run.types.openResourceFor(instance, context)).schema(context));
  throwErrors(
    'invalid',
    await findConflicts(
      graph.instances.filter(({ instance }) => !isGroup(instance)),
      schemaOf,
    ),
  );
  return graph;
}

export async function loadChild(
  child: Child,
  operation: Operation,
  run: RunContext,
  context: Context,
): Promise<Loaded> {
  const bound = await bindChild(child, operation, run, context);
  return { ...bound, graph: await buildGraph(bound, operation, run, context) };
}
