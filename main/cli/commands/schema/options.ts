import { highestOfEachType } from '#shared/manifest/listing';
import { canonicalSchemas, type SchemaSet } from '#shared/models/canonical';
import { withResources } from '#shared/models/with-resources';
import { discover } from '../../../engine/catalog/discover';
import type { Context } from '../../../engine/context';
import { installedTypes } from '../../../engine/resource/installed-types';
import { flag } from '../../parsing/options';

export const withResourcesOption = flag(
  '--with-resources',
  'Teach the schema of documents the properties of the installed types.',
);

export async function schemaSet(addsResources: boolean, context: Context): Promise<SchemaSet> {
  if (!addsResources) return canonicalSchemas();
  const types = await installedTypes(await discover(context), context);
  const highest = new Set(highestOfEachType(types.map(({ entry }) => entry)));
  return withResources(
    canonicalSchemas(),
    types.filter(({ entry }) => highest.has(entry)),
  );
}
