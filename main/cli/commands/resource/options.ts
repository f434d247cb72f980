import { highestOfEachType } from '#shared/manifest/listing';
import { isTypeName } from '#shared/manifest/type-name';
import { parseRequirement } from '#shared/manifest/version-requirement';
import { discover } from '../../../engine/catalog/discover';
import { inputOptions } from '../../input';
import { parsed, required, usageFailure, type Candidate, type OptionValues } from '../../parsing/options';
import type { Session } from '../../session';

export function typeName(given: string): string {
  if (isTypeName(given)) return given;
  throw usageFailure(`'${given}' is not a type name.`, "A type looks like 'Owner.Area/Name'. See 'resource list'.");
}

async function installedTypes({ context }: Session): Promise<Candidate[]> {
  const { resources } = await discover(context);
  return highestOfEachType(resources).map(({ type, description }) => ({ word: type, description }));
}

/** For each command that names one resource type. */
export const typeOptions = {
  type: required(parsed('-r, --resource <type>', 'The resource type.', typeName, { completes: installedTypes })),
  version: parsed(
    '-v, --required-version <range>',
    "The versions that may be used, such as '^1.2'. By default, the highest.",
    (given) => parseRequirement(given).text,
    { aliases: ['--version'] },
  ),
};
export type TypeOptions = OptionValues<typeof typeOptions>;

/** For each command that calls it. */
export const callOptions = { ...typeOptions, ...inputOptions("instance's properties") };
export type CallOptions = OptionValues<typeof callOptions>;
