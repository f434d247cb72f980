import { highestOfEachType } from '#shared/manifest/listing';
import { parseRequirement } from '#shared/manifest/version-requirement';
import { failure, Failure } from '#shared/problem/failure';
import { parseStrictly } from '#shared/text/parse';
import type { Catalog } from '../../../engine/catalog/catalog';
import { discover, discoverOnDemand } from '../../../engine/catalog/discover';
import type { Context } from '../../../engine/context';
import { openResource, refuseAdapter } from '../../../engine/resource/open';
import type { Resource } from '../../../engine/resource/resource';
import type { DirectCall } from '../../../engine/run/call-resource';
import { EXIT, ExitFailure } from '../../exit-code';
import { inputOptions, readInput } from '../../input';
import { parsed, required, type Candidate, type OptionValues } from '../../parsing/options';
import type { Session } from '../../session';
import { parseTypeName } from '../type-options';

async function listInstalledTypes({ context }: Session): Promise<Candidate[]> {
  const { resources } = await discover(context);
  return highestOfEachType(resources).map(({ type, description }) => ({ word: type, description }));
}

/** The options of a command that names one resource type. */
export const typeOptions = {
  type: required(
    parsed('-r, --resource <type>', 'The resource type.', parseTypeName, { completes: listInstalledTypes }),
  ),
  version: parsed(
    '-v, --required-version <range>',
    "The versions that may be used, such as '^1.2'. By default, the highest.",
    (given) => parseRequirement(given).text,
    { aliases: ['--version'] },
  ),
};
type TypeOptions = OptionValues<typeof typeOptions>;

/** The options of a command that calls a resource. */
export const callOptions = { ...typeOptions, ...inputOptions("instance's properties") };
type CallOptions = OptionValues<typeof callOptions>;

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

/** Checks the input before the type, as Microsoft's `dsc` does, because their errors have different exit codes. */
export async function prepareCall(
  options: CallOptions,
  session: Session,
  { needsInput = false } = {},
): Promise<DirectCall> {
  const catalog = await discoverOnDemand(session.context, { isDirectCall: true });
  const source = await readInput(options, catalog, session);
  if (!source && needsInput) {
    const hint = "Give it with '--input TEXT' or '--file PATH'.";
    throw failure('argument', `The desired state of the ${options.type} instance is required.`, { hint });
  }
  // Until the schema is known, any property may be a sensitive one.
  const written = source && parseStrictly({ ...source, confidential: true });
  return { resource: await findResource(options, catalog, session.context), catalog, input: written?.value, written };
}
