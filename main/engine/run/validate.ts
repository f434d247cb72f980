import { holdsDocument, type Instance } from '#shared/document/document';
import { Findings } from '#shared/document/evaluate-at';
import { errorAt, within } from '#shared/document/origin';
import { isPublishedSchema } from '#shared/document/schema-uri';
import { isExpression } from '#shared/expression/parse';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { Failure } from '#shared/problem/failure';
import { validateAgainst } from '#shared/schema/validate';
import type { Value } from '#shared/value/value';
import type { Context } from '../context';
import { childOf, type Child } from '../groups/child';
import { fitToQuote, problemsIn } from './instance-failure';
import { bindChild, discoversLate, planBound, type Bound } from './load';
import { Reporter } from './reporter';
import type { Configuration } from './request';
import { openSite, type Site } from './site';

const isUnknown = (leaf: Value): boolean => typeof leaf === 'string' && isExpression(leaf);

async function checkProperties(instance: Instance, site: Site): Promise<Diagnostic[]> {
  const { properties } = instance;
  const resource = await site.types.resourceOf(instance, site.context);
  const schema = await resource.schema(site.context);
  if (!schema || !properties) return [];
  const problems = problemsIn(instance, validateAgainst(schema, properties, { isUnknown }));
  return fitToQuote(problems, await resource.conceal(properties, site.context));
}

async function checkDocument(bound: Bound, { nesting }: Child, site: Site, findings: Findings): Promise<void> {
  const { document } = bound;
  if (document.schema !== undefined && !isPublishedSchema(document.schema)) {
    findings.add(
      errorAt(
        within(document.origin, '$schema'),
        'unknown-schema',
        `The $schema '${document.schema}' is not a published one.`,
      ),
    );
  }
  await findings.attempt(() => planBound(bound, 'test', site, site.context));
  for (const instance of document.instances) {
    if (holdsDocument(instance)) {
      await findings.attempt(async () => {
        const child = await childOf(instance, instance.properties, nesting, site.types.catalog, site.context);
        await checkDocument(await bindChild(child, site, site.context), child, site, findings);
      });
    } else {
      // Under late discovery a missing type is no fault yet.
      const lookUp = discoversLate(document) ? new Findings() : findings;
      findings.add(...((await lookUp.attempt(() => checkProperties(instance, site))) ?? []));
    }
  }
}

/** What makes a document invalid, found without calling any resource. Fails as a run would before it starts. */
export async function validateConfiguration(
  configuration: Configuration,
  context: Context,
): Promise<readonly Diagnostic[]> {
  const reporter = new Reporter(context);
  const scrub = (causes: readonly Diagnostic[]): Diagnostic[] => causes.map((cause) => reporter.scrubDiagnostic(cause));
  try {
    const { site, top } = await openSite(configuration, context);
    const findings = new Findings();
    await checkDocument(await bindChild(top, site, site.context), top, site, findings);
    return scrub(findings.diagnostics);
  } catch (error) {
    throw error instanceof Failure ? new Failure(error.kind, scrub(error.diagnostics)) : error;
  }
}
