import type { Value } from '#shared/value/value';
import type { Context } from '../context';
import { concealWritten } from '../resource/conceal-written';
import type { Configuration } from './request';
import { openSite } from './site';

/** The document that a run would start from, with its secrets masked. No expression in it is evaluated. */
export async function resolvedDocument(configuration: Configuration, context: Context): Promise<Value> {
  const { site, top } = await openSite(configuration, context);
  return context.secrets.scrub(await concealWritten(top.origin.parsed, site.types.catalog, site.context));
}
