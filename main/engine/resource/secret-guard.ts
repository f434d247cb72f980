import { secureValuesAsSecrets } from '#shared/run/secure-value';
import { markSensitive } from '#shared/schema/sensitive';
import type { KnownSecrets } from '#shared/value/known-secrets';
import { REDACTED } from '#shared/value/secret';
import {
  equals,
  holdsSecret,
  isList,
  isMap,
  isSecret,
  mapEntries,
  markSecret,
  valueAt,
  type Value,
  type ValueMap,
} from '#shared/value/value';

/**
 * Marks each part of a state whose desired value is a secret, so that an old password does not show. Items of an
 * array come back in any order, so each is compared with all the desired ones.
 */
function markLike(state: Value, desired: readonly Value[]): Value {
  if (!desired.some(holdsSecret)) return state;
  const isPublic = desired.some((value) => !holdsSecret(value) && equals(value, state));
  if (isPublic) return state;
  if (desired.some(isSecret)) return markSecret(state);
  if (isList(state)) return state.map((item) => markLike(item, desired.filter(isList).flat()));
  // The state's shape differs from the input's, so the secret cannot be located: mark the whole value.
  if (!isMap(state)) return state === null ? state : markSecret(state);
  return mapEntries(state, (value, name) =>
    markLike(
      value,
      desired.map((each) => valueAt(each, [name])).filter((each) => each !== undefined),
    ),
  );
}

/** Shorter secrets are not redacted from property names, where they could occur by chance. */
const SHORTEST_SECRET_IN_NAME = 8;

const hasKey = (value: Value | undefined, key: string): boolean =>
  (isMap(value) && value.has(key)) ||
  ((isMap(value) || isList(value)) && [...value.values()].some((item) => hasKey(item, key)));

/** Whether the value gives the text in the clear. */
const hasText = (value: Value, text: string): boolean =>
  value === text || ((isMap(value) || isList(value)) && [...value.values()].some((item) => hasText(item, text)));

/** Tracks the secrets of one resource call, and marks them as secret again in the resource's output. */
export class SecretGuard {
  private readonly desired: readonly Value[];
  private readonly isGivenSecret: boolean;

  /** @param desired The input, in each shape in which the resource may echo it back. */
  constructor(
    private readonly secrets: KnownSecrets,
    private readonly schema: ValueMap | undefined,
    desired: readonly Value[],
  ) {
    this.desired = desired.map((value) => this.learn(value));
    this.isGivenSecret = holdsSecret(this.desired);
  }

  /** Notes the secrets that a value declares, so that they are redacted from whatever is logged from now on. */
  learn(value: Value): Value {
    const unwrapped = secureValuesAsSecrets(value);
    const marked = this.schema ? markSensitive(this.schema, unwrapped) : unwrapped;
    this.secrets.remember(marked);
    return marked;
  }

  markState(state: Value): Value {
    const mayBeEcho = (text: string): boolean => this.isGivenSecret && !hasText(this.desired, text);
    const guarded = this.secrets.markSecrets(markLike(this.learn(state), this.desired), mayBeEcho);
    return this.secrets.size === 0 ? guarded : this.withSafeKeys(guarded);
  }

  /**
   * Redacts a property name. A name that is in the schema or the input is kept, even if it contains a secret's text.
   */
  safeName(name: string): string {
    const shown = this.isGivenSecret ? this.secrets.redact(name) : this.secrets.redactData(name);
    const hidden = name.length - shown.replaceAll(REDACTED, '').length;
    return hidden < SHORTEST_SECRET_IN_NAME || hasKey(this.schema, name) || hasKey(this.desired, name) ? name : shown;
  }

  private withSafeKeys(value: Value): Value {
    if (isList(value)) return value.map((item) => this.withSafeKeys(item));
    return isMap(value)
      ? new Map([...value].map(([key, item]) => [this.safeName(key), this.withSafeKeys(item)]))
      : value;
  }
}
