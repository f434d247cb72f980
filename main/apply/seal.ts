import { createHmac, randomBytes } from 'node:crypto';
import type { RunEvent } from '#shared/run/events';
import { formatJson } from '#shared/value/json';
import { toValue } from '#shared/value/plain';
import { reveal, valueAt, type Value } from '#shared/value/value';
import type { Pinned } from '../engine/run/child';
import type { Step } from '../engine/run/step';
import type { Turn, TurnWrapper } from '../engine/run/turn';
import type { Order } from './order';

/** A seal covers secrets and is shown to others. Without this key, which is never stored, it confirms no guess. */
const KEY = randomBytes(32);

const digestOf = (data: unknown): string =>
  createHmac('sha256', KEY)
    .update(formatJson(reveal(toValue(data))))
    .digest('hex');

/**
 * What the plan shows of the machine. The rest of a state may differ from one reading to the next, as an uptime does,
 * and so may whatever an outside resource predicts.
 */
function findingsOf({ request, resource }: Turn, { state, actual, after, differing }: Step): unknown {
  if (state === 'matches') return null;
  const isOurs = resource.entry.implementation === 'built-in';
  const names = ['_exist', ...(request.input?.keys() ?? []), ...(isOurs ? differing : [])];
  const partOf = (whole: Value | undefined): unknown => names.map((name) => valueAt(whole, [name]));
  return [isOurs && state === 'willRemove' ? actual : partOf(actual), isOurs && partOf(after)];
}

/** Follows one preview, and sums up all that it showed and all that it rests on. */
export class Sealer {
  /** A set that is given these evaluates what the preview did. */
  readonly pinned: Pinned;
  readonly #facts: string[] = [];

  /** @param earlier A seal to compare with. Its time is kept, or a default of `utcNow()` would always differ. */
  constructor(
    private readonly order: Order,
    earlier?: string,
  ) {
    const time = /^\d{1,14}(?=-)/.exec(earlier ?? '')?.[0];
    this.pinned = { time: time === undefined ? new Date() : new Date(Number(time)), sources: new Map() };
  }

  readonly noteTurn: TurnWrapper = async (turn, next) => {
    const { key, operation, resource, request } = turn;
    // A group reads its children once before it previews them, which is shown nowhere.
    if (operation === 'get') return next(turn);
    const { type, version, path } = resource.entry;
    this.#facts.push(digestOf([key, type, version, path, request.input]));
    const step = await next(turn);
    this.#facts.push(digestOf([key, findingsOf(turn, step)]));
    return step;
  };

  noteEvent(event: RunEvent): void {
    if (event.kind !== 'instanceFinished') return;
    const { state, needsElevation, knownAfterApply } = event.outcome;
    this.#facts.push(digestOf([event.key, state, needsElevation, knownAfterApply]));
  }

  seal(): string {
    const { document, configRoot, systemRoot, parameters = [] } = this.order;
    const values = [...parameters].map(([name, { value }]) => digestOf([name, value]));
    const files = [...this.pinned.sources].map(([path, { text }]) => digestOf([path, text]));
    // Instances are previewed side by side, and end in any order.
    const facts = [...this.#facts, ...values, ...files].sort();
    return `${this.pinned.time.getTime()}-${digestOf([document.text, configRoot, systemRoot, facts])}`;
  }
}
