import { capabilityLetters, RESOURCE_CAPABILITIES } from '#shared/manifest/capabilities';
import type { ResourceEntry } from '#shared/manifest/entry';
import { adaptersAmong, highestOfEachType, inListOrder } from '#shared/manifest/listing';
import { ownEditionOf } from '#shared/manifest/powershell';
import { matchesWildcard } from '#shared/manifest/type-name';
import { resourceListing } from '#shared/models/listings';
import { capitalized } from '#shared/text/words';
import { warnOfBroken } from '../../../engine/catalog/broken-manifests';
import type { Catalog } from '../../../engine/catalog/catalog';
import { discover } from '../../../engine/catalog/discover';
import type { Context } from '../../../engine/context';
import { requirePowerShell } from '../../../engine/powershell/program';
import { listFormat, printList, type Listing } from '../../output/list';
import { defineCommand } from '../../parsing/command';
import { repeated, text } from '../../parsing/options';
import { typeFilter } from '../type-options';

const LISTING: Listing<ResourceEntry> = {
  dataOf: resourceListing,
  columns: {
    Type: ({ type }) => type,
    Kind: ({ kind }) => capitalized(kind),
    Version: ({ version }) => version,
    Capabilities: ({ capabilities }) => capabilityLetters(capabilities, RESOURCE_CAPABILITIES),
    RequireAdapter: ({ requireAdapter }) => requireAdapter,
    Description: ({ description }) => description,
  },
};

const LEGEND = Object.entries(RESOURCE_CAPABILITIES).map(([name, letter]) => `${letter} ${name}`);

/** Like Microsoft's adapter, ours list only the highest version of a module, unless `allVersions` is set. */
async function listAdaptedResources(
  filter: string,
  allVersions: boolean,
  catalog: Catalog,
  context: Context,
): Promise<ResourceEntry[]> {
  const adapters = adaptersAmong(catalog.resources).filter(({ type }) => matchesWildcard(type, filter));
  if (adapters.length === 0) context.log('error', `No adapter was found that matches '${filter}'.`);
  const edition = adapters.length === 1 ? ownEditionOf(adapters[0]) : undefined;
  if (edition) await requirePowerShell(edition, context);
  const offers = await Promise.all(
    adapters.map(async (adapter) => {
      const offered = await catalog.offeredBy(adapter, context);
      return ownEditionOf(adapter) && !allVersions ? highestOfEachType(offered) : offered;
    }),
  );
  return inListOrder(offers.flat());
}

/** These two filters read a resource's own manifest, which an adapted resource does not have. */
function matchesManifestFilters(entry: ResourceEntry, words: string | undefined, tags: readonly string[]): boolean {
  if (words === undefined && tags.length === 0) return true;
  if (entry.implementation === 'adapted') return false;
  const hasWords = words === undefined || (entry.description?.toLowerCase().includes(words.toLowerCase()) ?? false);
  const hasTag = (wanted: string): boolean => entry.tags.some((tag) => tag.toLowerCase() === wanted.toLowerCase());
  return hasWords && (tags.length === 0 || tags.some(hasTag));
}

export const command = defineCommand({
  details: `The letters of the capabilities are: ${LEGEND.join(', ')}.`,
  examples: {
    'List the types of one owner': "resource list 'DscConsole/*'",
    'Search the descriptions': 'resource list -d package',
    'List what the adapters offer': "resource list -a '*'",
    'List each version of a PowerShell resource': "resource list GitDsc/GitClone -a '*'",
  },
  options: {
    filter: typeFilter('[filter]', 'A type name or a pattern.'),
    adapter: typeFilter('-a, --adapter <filter>', 'List only what these adapters offer.'),
    description: text('-d, --description <text>', 'Only types with this text in their description.'),
    tags: repeated(text('-t, --tags <tag>', 'Only types with this tag. If repeated, any one will do.')),
    format: listFormat,
  },
  async run({ filter = '*', adapter, description, tags, format }, { context, stdout }) {
    const catalog = await discover(context);
    warnOfBroken(catalog.broken, adapter ?? filter, context);
    const entries =
      adapter === undefined
        ? catalog.resources
        : await listAdaptedResources(adapter, !filter.includes('*'), catalog, context);
    const matching = entries.filter(
      (it) => matchesWildcard(it.type, filter) && matchesManifestFilters(it, description, tags),
    );
    await printList(stdout, matching, LISTING, format);
  },
});
