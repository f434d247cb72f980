import { dirname } from 'node:path';
import { builtIns } from '#resources/built-ins';
import type { catalogCalls, CatalogListing, TryResult, TypeReference } from '#shared/ipc/catalog';
import type { KnownType } from '#shared/language/analysis/known-type';
import type { ResourceEntry } from '#shared/manifest/entry';
import { POWERSHELL_EDITIONS } from '#shared/manifest/powershell';
import { sameType } from '#shared/manifest/type-name';
import type { Exchange } from '#shared/run/exchange';
import { formatYaml } from '#shared/text/format-yaml';
import type { Value, ValueMap } from '#shared/value/value';
import type { Catalog } from '../../../engine/catalog/catalog';
import type { Context } from '../../../engine/context';
import { findPowerShell, missingPowerShell } from '../../../engine/powershell/program';
import { redactExchanges } from '../../../engine/resource/exchanges';
import { openResource } from '../../../engine/resource/open';
import type { Resource } from '../../../engine/resource/resource';
import { resolvedDocument } from '../../../engine/run/resolved-document';
import type { EngineHandlers, EngineServices } from '../session';

/** A `validate` operation runs once for each exported instance. */
const MAX_EXCHANGES = 50;

function schemaNeedsProcess({ implementation, schema, manifest }: ResourceEntry): boolean {
  if (implementation === 'adapted') return schema === undefined;
  return implementation === 'executable' && manifest?.schema !== undefined && 'command' in manifest.schema;
}

const loadKnownTypes = (entries: readonly ResourceEntry[], catalog: Catalog, context: Context): Promise<KnownType[]> =>
  Promise.all(
    entries.map(async (entry) =>
      schemaNeedsProcess(entry) ? { entry } : { entry, schema: await openResource(entry, catalog).schema(context) },
    ),
  );

async function findUnavailableTypes(context: Context): Promise<CatalogListing['unavailable']> {
  const reasons = await Promise.all(builtIns.map((builtIn) => builtIn.whyUnavailable(context)));
  const unavailable = builtIns.flatMap(({ type }, index) =>
    reasons[index] === undefined ? [] : { type, reason: reasons[index] },
  );
  for (const edition of POWERSHELL_EDITIONS) {
    if (await findPowerShell(edition, context)) continue;
    const reason = missingPowerShell(edition)
      .diagnostics.flatMap(({ message, hint = [] }) => [message, hint].flat())
      .join(' ');
    unavailable.push(
      ...[edition.adapter, edition.nestingAdapter, edition.scriptType].map((type) => ({ type, reason })),
    );
  }
  return unavailable;
}

async function openReferencedResource(
  { type, version, adapter }: TypeReference,
  services: EngineServices,
): Promise<Resource> {
  const catalog = await services.catalog();
  const isMatch = (entry: ResourceEntry): boolean =>
    sameType(entry.type, type) && entry.version === version && entry.requireAdapter === adapter;
  // An adapted type's version may not be valid in a version requirement, so search the adapter's list directly.
  const adapterEntry =
    adapter === undefined ? undefined : catalog.resources.find((entry) => sameType(entry.type, adapter));
  const exact =
    catalog.resources.find(isMatch) ??
    (adapterEntry && (await catalog.offeredBy(adapterEntry, services.context)).find(isMatch));
  const query = { type, adapter, version: version && `=${version}` };
  return openResource(exact ?? (await catalog.find(query, services.context)), catalog);
}

async function tryOperation(
  resource: Resource,
  operation: TryResult['operation'],
  input: ValueMap | undefined,
  context: Context,
): Promise<TryResult> {
  const redact = (value: Value): Value => context.secrets.redact(value);
  if (operation === 'export') return { operation, instances: (await resource.export({ input }, context)).map(redact) };
  if (operation === 'get') {
    const result = await resource.get({ input }, context);
    return { operation, actual: redact('results' in result ? result.results : result.actualState) };
  }
  const result = await resource.test({ input }, context);
  // A group's test returns the results of its instances, with nothing to compare, so show them like a get.
  if ('results' in result) return { operation: 'get', actual: redact(result.results) };
  const { desiredState, actualState, inDesiredState: matches, differingProperties: differing } = result;
  return { operation, desired: redact(desiredState), actual: redact(actualState), matches, differing };
}

export const catalogHandlers: EngineHandlers<typeof catalogCalls> = {
  async loadCatalog({ refresh }, { context, catalog: search }) {
    const [catalog, unavailable] = await Promise.all([search({ refresh }), findUnavailableTypes(context)]);
    const { resources, broken, extensions } = catalog;
    const types = await loadKnownTypes(resources, catalog, context);
    return { types, broken, extensions, unavailable, searchFolders: context.searchFolders };
  },

  schemaOf: async (reference, services) => (await openReferencedResource(reference, services)).schema(services.context),

  async offeredBy(reference, services) {
    const [catalog, { entry }] = [await services.catalog(), await openReferencedResource(reference, services)];
    return loadKnownTypes(await catalog.offeredBy(entry, services.context), catalog, services.context);
  },

  async resolveDocument({ text, path, name }, { context }) {
    const configRoot = path === undefined ? context.cwd : dirname(path);
    return formatYaml(await resolvedDocument({ document: { file: path ?? name, text }, configRoot }, context));
  },

  async tryResource({ resource: reference, operation, input }, services) {
    services.onLog((level, text) => services.report({ level, text }));
    const { context } = services;
    const resource = await openReferencedResource(reference, services);
    const schema = await resource.schema(context);
    const exchanges: Exchange[] = [];
    try {
      return await tryOperation(resource, operation, input, { ...context, onExchange: (each) => exchanges.push(each) });
    } finally {
      // Hide a group's calls: they go to other types, whose secret properties this schema cannot identify.
      const shown = resource.entry.implementation === 'engine' ? [] : exchanges.slice(0, MAX_EXCHANGES);
      for (const exchange of redactExchanges(shown, { schema, input }, context)) services.report(exchange);
    }
  },
};
