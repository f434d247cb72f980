import { groupKindOf, holdsDocument, type Instance } from '#shared/document/document';
import { Findings } from '#shared/document/evaluate-at';
import { isEnabled, propertiesOf, type ExpandedInstance } from '#shared/document/expand';
import type { InstanceGraph } from '#shared/document/instance-graph';
import { errorAt, within } from '#shared/document/origin';
import { isPublishedSchema } from '#shared/document/schema-uri';
import { validateWritten } from '#shared/document/validate-written';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { Failure } from '#shared/problem/failure';
import { redactDiagnostic } from '#shared/run/redact';
import type { Context } from '../context';
import { childOf, type Child, type Nesting } from './child';
import { fitToQuote, problemsIn } from './instance-failure';
import { bindChild, discoversLate, planBound } from './load';
import type { Configuration } from './request';
import { createRunContext, type RunContext } from './run-context';

async function checkProperties(instance: Instance, site: RunContext): Promise<Diagnostic[]> {
  const { properties } = instance;
  const resource = await site.types.resourceOf(instance, site.context);
  const schema = await resource.schema(site.context);
  if (!schema || !properties) return [];
  const problems = problemsIn(instance, validateWritten(schema, properties));
  return fitToQuote(problems, await resource.markSecrets(properties, site.context));
}

/** The document that a member includes, unless it is skipped or only a run could tell which that is. */
async function includedBy(
  member: ExpandedInstance,
  plan: InstanceGraph,
  nesting: Nesting,
  site: RunContext,
): Promise<Child | undefined> {
  const { instance, scope } = member;
  const properties = await new Findings().attempt(async () =>
    (await isEnabled(member, scope)) ? propertiesOf(member, scope) : undefined,
  );
  if (!properties) return undefined;
  site.context.secrets.remember(properties);
  const read = (): Promise<Child> => childOf(instance, properties, nesting, site.types.catalog, site.context);
  // An instance that it depends on may be the one that writes the file.
  return plan.needsOf(member).dependencies.length > 0 ? new Findings().attempt(read) : read();
}

async function checkDocument(child: Child, site: RunContext, findings: Findings): Promise<void> {
  const bound = await bindChild(child, 'test', site, site.context);
  const { document } = bound;
  if (document.schema !== undefined && !isPublishedSchema(document.schema)) {
    const message = `The $schema '${document.schema}' is not a published one.`;
    findings.add(errorAt(within(document.origin, '$schema'), 'unknown-schema', message));
  }
  const checkInner = (find: () => Promise<Child | undefined>): Promise<void> =>
    findings.attempt(async () => {
      const inner = await find();
      if (inner) await checkDocument(inner, site, findings);
    });

  const plan = await findings.attempt(() => planBound(bound, 'test', site, site.context));
  for (const instance of document.instances) {
    if (holdsDocument(instance)) {
      await checkInner(() => childOf(instance, instance.properties, child.nesting, site.types.catalog, site.context));
    } else {
      // Under late discovery a missing type is no fault yet.
      const lookUp = discoversLate(document) ? new Findings() : findings;
      findings.add(...((await lookUp.attempt(() => checkProperties(instance, site))) ?? []));
    }
  }
  if (!plan) return;
  for (const member of plan.members) {
    const isInclude = groupKindOf(member.instance.type) === 'include';
    if (isInclude) await checkInner(() => includedBy(member, plan, child.nesting, site));
  }
}

/** What makes a document invalid, found without calling any resource. Fails as a run would before it starts. */
export async function validateConfiguration(
  configuration: Configuration,
  context: Context,
): Promise<readonly Diagnostic[]> {
  const scrub = (causes: readonly Diagnostic[]): Diagnostic[] =>
    causes.map((cause) => redactDiagnostic(cause, context.secrets));
  try {
    const { site, top } = await createRunContext(configuration, context);
    const findings = new Findings();
    await checkDocument(top, site, findings);
    return scrub(findings.diagnostics);
  } catch (error) {
    throw error instanceof Failure ? new Failure(error.kind, scrub(error.diagnostics)) : error;
  }
}
