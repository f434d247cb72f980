import { formatCount, plural } from '#shared/text/words';

/** The last part of a path, whichever system wrote it. */
export const baseName = (path: string): string => path.split(/[\\/]/).findLast(Boolean) ?? path;

export const countOf = (count: number, noun: string): string => `${formatCount(count)} ${plural(count, noun)}`;

/** Whether each word of a search occurs in one of the texts, in any case. */
export function matchesSearch(search: string, ...texts: readonly string[]): boolean {
  if (search === '') return true;
  const whole = texts.join('\n').toLowerCase();
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => whole.includes(word));
}
