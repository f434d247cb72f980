import type { Value } from '#shared/value/value';
import type { Context } from '../context';
import { markWrittenSecrets } from '../resource/written-secrets';
import type { Configuration } from './request';
import { createRunContext } from './run-context';

/** The document that a run would start from, with its secrets redacted. No expression in it is evaluated. */
export async function resolvedDocument(configuration: Configuration, context: Context): Promise<Value> {
  const { run, top } = await createRunContext(configuration, context);
  return context.secrets.redact(await markWrittenSecrets(top.origin.parsed, run.types.catalog, run.context));
}
