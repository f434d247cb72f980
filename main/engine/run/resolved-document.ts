import type { Value } from '#shared/value/value';
import type { Context } from '../context';
import { markWrittenSecrets } from '../resource/written-secrets';
import type { Configuration } from './request';
import { createRunContext } from './run-context';

/** The document that a run would start from, with its secrets masked. No expression in it is evaluated. */
export async function resolvedDocument(configuration: Configuration, context: Context): Promise<Value> {
  const { site, top } = await createRunContext(configuration, context);
  return context.secrets.redact(await markWrittenSecrets(top.origin.parsed, site.types.catalog, site.context));
}
