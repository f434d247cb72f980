import { dirname } from 'node:path';
import { builtIns } from '#resources/built-ins';
import type { catalogCalls, CatalogListing, Trial, TypeReference } from '#shared/ipc/catalog';
import type { KnownType } from '#shared/language/analysis/known-type';
import type { ResourceEntry } from '#shared/manifest/entry';
import { sameType } from '#shared/manifest/type-name';
import type { Exchange } from '#shared/run/exchange';
import { formatYaml } from '#shared/text/format-yaml';
import type { Value, ValueMap } from '#shared/value/value';
import type { Catalog } from '../../../engine/catalog/catalog';
import type { Context } from '../../../engine/context';
import { redactExchanges } from '../../../engine/resource/exchanges';
import { openResource } from '../../../engine/resource/open';
import type { Resource } from '../../../engine/resource/resource';
import { resolvedDocument } from '../../../engine/run/resolved-document';
import type { EngineHandlers, EngineTools } from '../session';

/** A `validate` operation runs once for each exported instance. */
const MOST_EXCHANGES = 50;

function schemaNeedsProcess({ implementation, schema, manifest }: ResourceEntry): boolean {
  if (implementation === 'adapted') return schema === undefined;
  return implementation === 'executable' && manifest?.schema !== undefined && 'command' in manifest.schema;
}

const knownTypes = (entries: readonly ResourceEntry[], catalog: Catalog, context: Context): Promise<KnownType[]> =>
  Promise.all(
    entries.map(async (entry) =>
      schemaNeedsProcess(entry) ? { entry } : { entry, schema: await openResource(entry, catalog).schema(context) },
    ),
  );

async function unavailableTypes(context: Context): Promise<CatalogListing['unavailable']> {
  const reasons = await Promise.all(builtIns.map((builtIn) => builtIn.whyUnavailable(context)));
  return builtIns.flatMap(({ type }, index) => (reasons[index] === undefined ? [] : { type, reason: reasons[index] }));
}

async function resourceAt({ type, version, adapter }: TypeReference, tools: EngineTools): Promise<Resource> {
  const catalog = await tools.catalog();
  const isMeant = (entry: ResourceEntry): boolean =>
    sameType(entry.type, type) && entry.version === version && entry.requireAdapter === adapter;
  // An adapter may give its types versions that no requirement can name, so its list is searched as it is.
  const holder = adapter === undefined ? undefined : catalog.resources.find((entry) => sameType(entry.type, adapter));
  const exact =
    catalog.resources.find(isMeant) ?? (holder && (await catalog.offeredBy(holder, tools.context)).find(isMeant));
  const query = { type, adapter, version: version && `=${version}` };
  return openResource(exact ?? (await catalog.find(query, tools.context)), catalog);
}

async function tryOut(
  resource: Resource,
  operation: Trial['operation'],
  input: ValueMap | undefined,
  context: Context,
): Promise<Trial> {
  const scrub = (value: Value): Value => context.secrets.redact(value);
  if (operation === 'export') return { operation, instances: (await resource.export({ input }, context)).map(scrub) };
  if (operation === 'get') {
    const result = await resource.get({ input }, context);
    return { operation, actual: scrub('results' in result ? result.results : result.actualState) };
  }
  const result = await resource.test({ input }, context);
  // A group's test gives the results of its instances, which can only be read like a state.
  if ('results' in result) return { operation: 'get', actual: scrub(result.results) };
  const { desiredState, actualState, inDesiredState: matches, differingProperties: differing } = result;
  return { operation, desired: scrub(desiredState), actual: scrub(actualState), matches, differing };
}

export const catalogHandlers: EngineHandlers<typeof catalogCalls> = {
  async loadCatalog({ refresh }, { context, catalog: search }) {
    const [catalog, unavailable] = await Promise.all([search({ refresh }), unavailableTypes(context)]);
    const { resources, broken, extensions } = catalog;
    const types = await knownTypes(resources, catalog, context);
    return { types, broken, extensions, unavailable, searchFolders: context.searchFolders };
  },

  schemaOf: async (reference, tools) => (await resourceAt(reference, tools)).schema(tools.context),

  async offeredBy(reference, tools) {
    const [catalog, { entry }] = [await tools.catalog(), await resourceAt(reference, tools)];
    return knownTypes(await catalog.offeredBy(entry, tools.context), catalog, tools.context);
  },

  async resolveDocument({ text, path, name }, { context }) {
    const configRoot = path === undefined ? context.cwd : dirname(path);
    return formatYaml(await resolvedDocument({ document: { file: path ?? name, text }, configRoot }, context));
  },

  async tryResource({ resource: reference, operation, input }, tools) {
    tools.onLog((level, text) => tools.report({ level, text }));
    const { context } = tools;
    const resource = await resourceAt(reference, tools);
    const schema = await resource.schema(context);
    const exchanges: Exchange[] = [];
    try {
      return await tryOut(resource, operation, input, { ...context, onExchange: (each) => exchanges.push(each) });
    } finally {
      // A group's calls are those of other types, whose secrets this schema does not know.
      const shown = resource.entry.implementation === 'engine' ? [] : exchanges.slice(0, MOST_EXCHANGES);
      for (const exchange of redactExchanges(shown, { schema, input }, context)) tools.report(exchange);
    }
  },
};
