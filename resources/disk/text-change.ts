import type { ItemEffect } from '#shared/run/change';

/** An edited text, and what the edit takes away or alters beyond what the document names. */
export interface TextChange {
  readonly text: string;
  readonly losses: readonly ItemEffect[];
}

const MAX_LISTED_LOSSES = 100;
const MAX_VALUE_LENGTH = 500;

export const removalOf = (noun: string, name: string, before?: string): ItemEffect => ({
  kind: 'item',
  action: 'delete',
  noun,
  name,
  before,
});

/** A long value is left out, since a secret in one that was cut short would not be recognised. */
const shownValue = (value: string | undefined): string | undefined =>
  value === undefined || value.length > MAX_VALUE_LENGTH ? undefined : value;

/** Lists the first losses, and counts the rest. */
export function listLosses(losses: readonly ItemEffect[]): ItemEffect[] {
  const rest = losses.slice(MAX_LISTED_LOSSES);
  const shown = losses.slice(0, MAX_LISTED_LOSSES).map(({ before, after, ...loss }) => ({
    ...loss,
    before: shownValue(before),
    after: shownValue(after),
  }));
  if (rest.length === 0) return shown;
  const action = rest.some((loss) => loss.action === 'delete') ? 'delete' : 'update';
  return [...shown, { kind: 'item', action, noun: 'rest', name: `of the list, ${rest.length} more` }];
}
