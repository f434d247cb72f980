import { failure, Failure } from '#shared/problem/failure';
import { parseStrictly } from '#shared/text/parse';
import type { Catalog } from '../../../engine/catalog/catalog';
import { discover } from '../../../engine/catalog/discover';
import type { Context } from '../../../engine/context';
import { openResource, refuseAdapter } from '../../../engine/resource/open';
import type { Resource } from '../../../engine/resource/resource';
import type { DirectCall } from '../../../engine/run/call-resource';
import { EXIT, ExitFailure } from '../../exit-code';
import { readInput } from '../../input';
import type { Session } from '../../session';
import type { CallOptions, TypeOptions } from './options';

export async function findResource(
  { type, version }: TypeOptions,
  catalog: Catalog,
  context: Context,
): Promise<Resource> {
  const entry = await catalog.find({ type, version }, context).catch((error: unknown) => {
    const isUnknown = error instanceof Failure && error.kind === 'not-found';
    throw isUnknown ? new ExitFailure(EXIT.resourceNotFound, error) : error;
  });
  refuseAdapter(entry);
  return openResource(entry, catalog);
}

/** Faults are found in Microsoft's order, as each has its own exit code: the input's come before the type's. */
export async function prepareCall(
  options: CallOptions,
  session: Session,
  { needsInput = false } = {},
): Promise<DirectCall> {
  const catalog = await discover(session.context);
  const source = await readInput(options, catalog, session);
  if (!source && needsInput) {
    const hint = "Give it with '--input TEXT' or '--file PATH'.";
    throw failure('argument', `The desired state of the ${options.type} instance is required.`, { hint });
  }
  // Until the schema is known, any property may be a sensitive one.
  const written = source && parseStrictly({ ...source, confidential: true });
  return { resource: await findResource(options, catalog, session.context), catalog, input: written?.value, written };
}
