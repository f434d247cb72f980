import { now } from './clock';

const LONGEST_TURN_MS = 25;

let turnEndsAt: number | undefined;

/** Work that never waits for the system would keep Ctrl+C and all else waiting, unless it calls this between steps. */
export async function giveWay(): Promise<void> {
  turnEndsAt ??= now() + LONGEST_TURN_MS;
  if (now() < turnEndsAt) return;
  await new Promise((resolve) => setImmediate(resolve));
  turnEndsAt = undefined;
}
