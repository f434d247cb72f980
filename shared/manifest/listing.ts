import type { ResourceEntry } from './entry';
import { typeKey } from './type-name';
import { highestVersion } from './version';

interface Versioned {
  readonly type: string;
  readonly version: string;
}

const sortedByKey = <Item>(items: ReadonlyMap<string, Item>): Item[] =>
  [...items].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, item]) => item);

/** Sorts by `type@version`, and keeps the first entry of each type and version. */
export function inListOrder<Entry extends Versioned>(entries: readonly Entry[]): Entry[] {
  return sortedByKey(new Map(entries.toReversed().map((entry) => [`${typeKey(entry.type)}@${entry.version}`, entry])));
}

/** The highest version of each type, in the order of the types' names. */
export function highestOfEachType<Entry extends Versioned>(entries: readonly Entry[]): Entry[] {
  const highest = new Map<string, Entry>();
  for (const entry of entries) {
    const key = typeKey(entry.type);
    highest.set(key, highestVersion([highest.get(key) ?? entry, entry]) ?? entry);
  }
  return sortedByKey(highest);
}

/** The adapters to query for their resources, in query order. */
export const adaptersAmong = (entries: readonly ResourceEntry[]): ResourceEntry[] =>
  highestOfEachType(entries.filter(({ kind }) => kind === 'adapter'));
