import { access } from 'node:fs';
import { dirname } from 'node:path';
import { now } from '#platform/clock';

const TRUSTED_MS = 25;

/** The folders that have answered lately. All are forgotten together, at `forgetAt`. */
const answering = new Set<string>();
let forgetAt = 0;

/**
 * Makes a short synchronous call about a path, which costs a tenth of a trip to another thread. A disk that does not
 * answer, such as a lost network share, would then block everything. So the first call in a folder waits for such a
 * trip to come back, and so does one every few milliseconds after it, which also gives other work its turn.
 */
export async function onTheSpot<Result>(path: string, call: () => Result): Promise<Result> {
  const folder = dirname(path);
  if (now() > forgetAt) {
    answering.clear();
    forgetAt = now() + TRUSTED_MS;
  }
  if (!answering.has(folder)) {
    await new Promise((answer) => access(path, answer));
    answering.add(folder);
  }
  return call();
}
