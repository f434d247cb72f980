import { unavailable } from '#resources/kit/provider';
import { isTypeName, matchesWildcard, sameType } from '#shared/manifest/type-name';
import type { Catalog } from '../engine/catalog/catalog';
import type { Context } from '../engine/context';
import type { ExportSource } from '../engine/export/sources';
import { usageFailure } from './parsing/options';

interface Wishes {
  /** Names and patterns. */
  readonly types: readonly string[];
  readonly paths: readonly string[];
  readonly all: boolean;
}

/** A pattern passes over what cannot be exported, but a type that is asked for by name must not go missing unsaid. */
async function checkFilter(filter: string, sources: readonly ExportSource[], catalog: Catalog, context: Context) {
  const source = sources.find(({ type }) => matchesWildcard(type, filter));
  if (!source && !isTypeName(filter)) throw usageFailure(`No type that can export matches '${filter}'.`);
  if (!source) throw usageFailure(`${(await catalog.find({ type: filter }, context)).type} cannot list its instances.`);
  if (isTypeName(filter) && source.unavailable !== undefined) throw unavailable(source.type, source.unavailable);
}

/** The types that the options of `export` ask for. */
export async function chooseSources(
  sources: readonly ExportSource[],
  { types, paths, all }: Wishes,
  catalog: Catalog,
  context: Context,
): Promise<ExportSource[]> {
  for (const filter of types) await checkFilter(filter, sources, catalog, context);
  const isNamed = ({ type }: ExportSource): boolean => types.some((filter) => sameType(type, filter));
  const namedOnDisk = sources.filter((source) => source.when === 'underPath' && isNamed(source));
  if (namedOnDisk[0] && paths.length === 0) {
    throw usageFailure(`${namedOnDisk[0].type} lists what is within a path.`, "Give one with '--path'.");
  }
  const filters = types.length === 0 && (all || paths.length === 0) ? ['*'] : types;
  return sources.filter((source) => {
    const { type, when } = source;
    if (isNamed(source)) return true;
    if (when === 'underPath') return paths.length > 0 && namedOnDisk.length === 0;
    const isUsual = when === 'always' || (when === 'inventory' && all);
    return isUsual && source.unavailable === undefined && filters.some((filter) => matchesWildcard(type, filter));
  });
}
