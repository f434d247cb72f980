import type { KnownType } from '#shared/language/analysis/known-type';
import type { Implementation, ResourceEntry } from '#shared/manifest/entry';
import { offersTypes } from '#shared/manifest/powershell';
import { typeKey } from '#shared/manifest/type-name';
import { highestVersion } from '#shared/manifest/version';
import { matchesSearch } from '../../ui/components/format';
import { treeRows, type TreeRow } from '../../ui/components/tree-rows';

export const SOURCES: Record<Implementation, string> = {
  'built-in': 'Built in',
  engine: 'Built in',
  executable: 'Installed',
  adapted: 'Adapted',
};

/** A type with all its versions. The version that a document uses by default comes first. */
export interface ListedType {
  readonly key: string;
  readonly versions: readonly [KnownType, ...KnownType[]];
}

export interface Filters {
  readonly search: string;
  readonly capability?: string;
  readonly kind?: string;
  readonly source?: string;
}

/** Two adapters may offer a type of one name. */
export const keyOfType = ({ type, requireAdapter = '' }: ResourceEntry): string =>
  `${typeKey(type)} ${typeKey(requireAdapter)}`;

export const keyOfVersion = (entry: ResourceEntry): string => `${keyOfType(entry)} ${entry.version}`;

const isFiltered = ({ search, capability, kind, source }: Filters): boolean =>
  search.trim() !== '' || (capability ?? kind ?? source) !== undefined;

export function listTypes(types: readonly KnownType[]): ListedType[] {
  const groups = new Map<string, Map<string, KnownType>>();
  for (const known of types) {
    const versions = groups.get(keyOfType(known.entry)) ?? new Map<string, KnownType>();
    if (!versions.has(known.entry.version)) versions.set(known.entry.version, known);
    groups.set(keyOfType(known.entry), versions);
  }
  return [...groups]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .flatMap(([key, byVersion]): ListedType[] => {
      const all = [...byVersion.values()];
      const first = byVersion.get(highestVersion(all.map(({ entry }) => entry))?.version ?? '');
      return first ? [{ key, versions: [first, ...all.filter((known) => known !== first).reverse()] }] : [];
    });
}

const passes = ({ entry }: KnownType, { search, capability, kind, source }: Filters): boolean =>
  matchesSearch(search, entry.type, entry.description ?? '', ...entry.tags) &&
  (capability === undefined || entry.capabilities.includes(capability)) &&
  (kind === undefined || entry.kind === kind) &&
  (source === undefined || SOURCES[entry.implementation] === source);

/** Each adapter holds the types that go through it. A search or a filter gives a flat list of what matches. */
export function rowsOf(
  types: readonly ListedType[],
  filters: Filters,
  open: ReadonlySet<string>,
): TreeRow<ListedType>[] {
  if (isFiltered(filters)) {
    return types.filter(({ versions }) => passes(versions[0], filters)).map((node) => ({ node, depth: 0 }));
  }
  const adapters = types.filter(({ versions }) => offersTypes(versions[0].entry));
  const adapterOf = ({ versions }: ListedType): ListedType | undefined =>
    adapters.find(({ key }) => key === `${typeKey(versions[0].entry.requireAdapter ?? '')} `);
  const childrenOf = (node: ListedType) =>
    adapters.includes(node) ? types.filter((type) => adapterOf(type) === node) : [];
  const top = types.filter((type) => !adapterOf(type));
  // An adapter is expandable before its types are known, as expanding it is what loads them.
  return treeRows(top, childrenOf, ({ key }) => open.has(key)).map((row) =>
    adapters.includes(row.node) ? { ...row, open: open.has(row.node.key) } : row,
  );
}
