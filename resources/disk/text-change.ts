import type { ItemEffect } from '#shared/run/change';
import { readableText } from '#shared/text/stray-bytes';
import type { TextPart } from './part-of-file';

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
  value === undefined || value.length > MAX_VALUE_LENGTH ? undefined : readableText(value);

/** Lists the first losses, and counts the rest. */
function listed(losses: readonly ItemEffect[]): ItemEffect[] {
  const rest = losses.slice(MAX_LISTED_LOSSES);
  const shown = losses.slice(0, MAX_LISTED_LOSSES).map(({ name, before, after, ...loss }) => ({
    ...loss,
    name: readableText(name),
    before: shownValue(before),
    after: shownValue(after),
  }));
  if (rest.length === 0) return shown;
  const action = rest.some((loss) => loss.action === 'delete') ? 'delete' : 'update';
  return [...shown, { kind: 'item', action, noun: 'rest', name: `of the list, ${rest.length} more` }];
}

/** The `change` and the `losses` of a part, from one function that is called once for both. */
export function changeWithLosses<State extends object>(
  edit: (text: string, desired: State, path: string) => TextChange,
): Required<Pick<TextPart<State>, 'change' | 'losses'>> {
  const known = new WeakMap<State, { readonly before: string; readonly losses: readonly ItemEffect[] }>();
  return {
    change(before, desired, path) {
      const { text, losses } = edit(before, desired, path);
      known.set(desired, { before, losses: listed(losses) });
      return text;
    },
    losses(before, desired, path) {
      const last = known.get(desired);
      return last?.before === before ? last.losses : listed(edit(before, desired, path).losses);
    },
  };
}
