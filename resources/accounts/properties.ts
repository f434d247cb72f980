import { z } from 'zod';
import { numeric } from '#shared/value/model';
import { isList, type ValueMap } from '#shared/value/value';
import { HIGHEST_ID } from '../disk/accounts';
import type { ProposedRevert } from '../kit/built-in';
import { option } from '../kit/property';

export const accountName = (): z.ZodString =>
  z
    .string()
    .regex(
      /^[^-+~\s:,/][^\s:,/]*$/,
      "must not be empty, start with '-', '+' or '~', or hold white space, ':', ',' or '/'",
    );

export const accountId = () => numeric(z.int().min(0).max(HIGHEST_ID));

/** A field of an account database: no `:` or line break, which would start another field or entry. */
export const field = (): z.ZodString => z.string().regex(/^[^:\r\n]*$/, "must not hold ':' or a line break");

export const accountNames = () => z.array(accountName()).overwrite((names) => [...new Set(names)].sort());

/** The options that say how a list of groups or members is meant. */
export const listOptions = (list: string) => ({
  membership: option(z.enum(['minimum', 'exact']).default('minimum')).describe(
    `With 'minimum', \`${list}\` only adds. With 'exact', what it does not list is taken away.`,
  ),
  exclude: option(accountNames().optional()).describe(`What to take out of \`${list}\`, while the rest stays.`),
});

export interface ListOptions {
  readonly membership: 'minimum' | 'exact';
  readonly exclude?: readonly string[];
}

export function validateList(
  list: string,
  wanted: readonly string[] | undefined,
  { exclude }: ListOptions,
): string | undefined {
  if (!exclude) return undefined;
  if (!wanted) return `'exclude' needs '${list}', which may be an empty list.`;
  const both = wanted.find((name) => exclude.includes(name));
  return both && `'${both}' is in both '${list}' and 'exclude'.`;
}

/** The list after the desired entries are applied. */
export function merged(
  wanted: readonly string[],
  { membership, exclude = [] }: ListOptions,
  actual: readonly string[] = [],
): string[] {
  const kept = membership === 'exact' ? [] : actual.filter((name) => !exclude.includes(name));
  return [...new Set([...kept, ...wanted])].sort();
}

export const isMet = (wanted: readonly string[], options: ListOptions, actual: readonly string[] = []): boolean =>
  merged(wanted, options, actual).join() === actual.toSorted().join();

/**
 * Makes a revert take back only the entries that the run added or removed. A whole list would also undo what others
 * have changed since, the revert's own instances among them.
 */
export function withListChangesUndone(
  { properties, before, after, wasCreated, wasRemoved }: ProposedRevert,
  list: string,
): ValueMap {
  const undone = new Map([...properties].filter(([name]) => name !== 'membership' && name !== 'exclude'));
  if (wasCreated || wasRemoved || !undone.delete(list)) return undone;
  const [earlier = [], later = []] = [before, after]
    .map((state) => state.get(list))
    .map((names) => (isList(names) ? names : []));
  const added = later.filter((name) => !earlier.includes(name));
  const lost = earlier.filter((name) => !later.includes(name));
  if (added.length + lost.length > 0) undone.set(list, lost);
  return added.length > 0 ? undone.set('exclude', added) : undone;
}
