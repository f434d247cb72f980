import { z } from 'zod';
import { numeric } from '#shared/value/model';
import { withEntry, type ValueMap } from '#shared/value/value';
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

export const membership = (list: string) =>
  option(z.enum(['minimum', 'exact']).default('minimum')).describe(
    `With 'minimum', \`${list}\` only adds. With 'exact', what it does not list is taken away.`,
  );

type Membership = 'minimum' | 'exact';

/** The list after the desired entries are applied. */
export const merged = (wanted: readonly string[], mode: Membership, actual: readonly string[] = []): string[] =>
  [...new Set(mode === 'exact' ? wanted : [...actual, ...wanted])].sort();

export const isMet = (wanted: readonly string[], mode: Membership, actual: readonly string[] = []): boolean =>
  merged(wanted, mode, actual).join() === merged(actual, 'exact').join();

/** Makes a revert use exact membership. The default only adds, so it would keep the entries that the run added. */
export const withExactList = ({ properties, restored }: ProposedRevert, list: string): ValueMap =>
  restored.includes(list) ? withEntry(properties, 'membership', 'exact') : properties;
