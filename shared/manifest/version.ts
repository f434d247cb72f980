export interface SemanticVersion {
  readonly kind: 'semantic';
  /** Major, minor and patch. */
  readonly numbers: readonly bigint[];
  readonly prerelease: readonly string[];
}

export type Version =
  | SemanticVersion
  | { readonly kind: 'date'; readonly date: string; readonly suffix?: string }
  | { readonly kind: 'arbitrary'; readonly text: string };

const NUMBER = '0|[1-9]\\d*';
const IDENTIFIER = `(?:${NUMBER}|\\d*[A-Za-z-][\\dA-Za-z-]*)`;
export const PRERELEASE = `${IDENTIFIER}(?:\\.${IDENTIFIER})*`;
const BUILD = '[\\dA-Za-z-]+(?:\\.[\\dA-Za-z-]+)*';

export const SEMANTIC_VERSION = new RegExp(
  `^((?:${NUMBER})(?:\\.(?:${NUMBER})){2})(?:-(${PRERELEASE}))?(?:\\+${BUILD})?$`,
);
const DATE_VERSION = /^(\d{4}-\d\d-\d\d)(?:-([A-Za-z]+))?$/;

const RANKS = { arbitrary: 0, date: 1, semantic: 2 } as const;

// `Date` rolls 30 February over into March, so a round trip is needed to tell whether the day exists.
const isRealDate = (date: string): boolean =>
  !Number.isNaN(Date.parse(date)) && new Date(date).toISOString().startsWith(date);

export function parseVersion(text: string): Version {
  const [, numbers, prerelease] = SEMANTIC_VERSION.exec(text) ?? [];
  if (numbers !== undefined) {
    return { kind: 'semantic', numbers: numbers.split('.').map(BigInt), prerelease: prerelease?.split('.') ?? [] };
  }
  const [, date, suffix] = DATE_VERSION.exec(text) ?? [];
  return date !== undefined && isRealDate(date) ? { kind: 'date', date, suffix } : { kind: 'arbitrary', text };
}

const order = <Item extends bigint | number | string>(a: Item, b: Item): number => (a < b ? -1 : a > b ? 1 : 0);

/** The first difference decides. A list that runs out first is the lower one. */
function compareLists<Item>(
  left: readonly Item[],
  right: readonly Item[],
  compare: (a: Item, b: Item) => number,
): number {
  for (const [index, item] of left.entries()) {
    const other = right[index];
    const result = other === undefined ? 1 : compare(item, other);
    if (result !== 0) return result;
  }
  return order(left.length, right.length);
}

/** By code point, and so the same in every locale. */
function compareText(left: string, right: string): number {
  const points = (text: string): number[] => Array.from(text, (character) => character.codePointAt(0) ?? 0);
  return compareLists(points(left), points(right), order);
}

export const compareNumbers = (left: readonly bigint[], right: readonly bigint[]): number =>
  compareLists(left, right, order);

function compareIdentifiers(left: string, right: string): number {
  const [leftIsNumber, rightIsNumber] = [/^\d+$/.test(left), /^\d+$/.test(right)];
  if (leftIsNumber && rightIsNumber) return order(BigInt(left), BigInt(right));
  return Number(rightIsNumber) - Number(leftIsNumber) || order(left, right);
}

/** A release is higher than any of its prereleases. */
export function comparePrereleases(left: readonly string[], right: readonly string[]): number {
  if (left.length === 0 || right.length === 0) return order(right.length, left.length);
  return compareLists(left, right, compareIdentifiers);
}

/** Negative when `left` is the lower version. Semantic versions rank above dates, and dates above any other text. */
export function compareVersions(left: string, right: string): number {
  const [a, b] = [parseVersion(left), parseVersion(right)];
  if (a.kind === 'semantic' && b.kind === 'semantic') {
    return compareNumbers(a.numbers, b.numbers) || comparePrereleases(a.prerelease, b.prerelease);
  }
  if (a.kind === 'date' && b.kind === 'date') {
    return order(a.date, b.date) || comparePrereleases(a.suffix ? [a.suffix] : [], b.suffix ? [b.suffix] : []);
  }
  return order(RANKS[a.kind], RANKS[b.kind]) || compareText(left, right);
}

/** The item with the highest version. Of equals, the first. */
export function highestVersion<Item extends { readonly version: string }>(items: readonly Item[]): Item | undefined {
  return items.reduce<Item | undefined>(
    (best, item) => (best && compareVersions(item.version, best.version) <= 0 ? best : item),
    undefined,
  );
}
