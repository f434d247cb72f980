import type { BuiltIn } from '#resources/kit/built-in';
import { whyNotUnderRoot } from '#resources/kit/system-root';
import type { ExportableType } from '#shared/export/types';
import type { ResourceEntry } from '#shared/manifest/entry';
import { adaptersAmong, highestOfEachType } from '#shared/manifest/listing';
import { offersTypes } from '#shared/manifest/powershell';
import { typeKey } from '#shared/manifest/type-name';
import { asFailure } from '#shared/problem/failure';
import type { Catalog } from '../catalog/catalog';
import { builtInOf } from '../catalog/own-resources';
import type { Context } from '../context';

export interface ExportSource extends ExportableType {
  readonly entry: ResourceEntry;
  readonly builtIn?: BuiltIn;
}

const canExport = ({ kind, capabilities }: ResourceEntry): boolean =>
  (kind === 'resource' || kind === 'exporter') && capabilities.includes('export');

async function offeredBy(adapter: ResourceEntry, catalog: Catalog, context: Context) {
  try {
    return await catalog.offeredBy(adapter, context);
  } catch (error) {
    context.signal.throwIfAborted();
    context.log('warn', `The types of ${adapter.type} are left out. ${asFailure(error).message}`);
    return [];
  }
}

async function probeSource(entry: ResourceEntry, context: Context): Promise<ExportSource | undefined> {
  const { type, description } = entry;
  const builtIn = builtInOf(entry);
  const when = builtIn?.exporting?.when ?? 'always';
  if (when === 'never') return undefined;
  const needsRunningSystem = when === 'inventory' || when === 'byName';
  const unavailable =
    (needsRunningSystem ? whyNotUnderRoot(context) : undefined) ?? (await builtIn?.whyUnavailable(context));
  return { type, description, when, unavailable, entry, builtIn };
}

/** Every type that can export, in the order of their names. The adapters are asked for theirs. */
export async function listExportSources(catalog: Catalog, context: Context): Promise<ExportSource[]> {
  const offers = await Promise.all(
    adaptersAmong(catalog.resources)
      .filter(offersTypes)
      .map((each) => offeredBy(each, catalog, context)),
  );
  const installed = new Set(catalog.resources.map(({ type }) => typeKey(type)));
  const entries = [...catalog.resources, ...offers.flat().filter(({ type }) => !installed.has(typeKey(type)))];
  const sources = await Promise.all(
    highestOfEachType(entries)
      .filter(canExport)
      .map((entry) => probeSource(entry, context)),
  );
  return sources.filter((source) => source !== undefined);
}
