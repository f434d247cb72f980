import type { BrokenManifest } from '#shared/manifest/entry';
import { matchesWildcard, sameType } from '#shared/manifest/type-name';
import { summarize } from '#shared/problem/diagnostic';
import { isShown } from '#shared/run/log';
import type { Context } from '../context';

export const describeBroken = ({ path, problems }: BrokenManifest): string =>
  `The manifest '${path}' is broken, and is skipped. ${problems.map(summarize).join(' ')}`;

export function countBroken({ length }: readonly BrokenManifest[]): string {
  const subject = length === 1 ? 'A broken manifest was' : `${length} broken manifests were`;
  return `${subject} skipped. 'resource list', with no filter, shows which and why.`;
}

/** Why a type is missing, if a broken manifest declares it. */
export function whyTypeIsSkipped(type: string, broken: readonly BrokenManifest[]): string | undefined {
  const manifest = broken.find(({ types }) => types.some((declared) => sameType(declared, type)));
  return manifest && describeBroken(manifest);
}

/** Warns of what a list of types may lack. A filtered list names the manifests of its own types, and counts the rest. */
export function warnOfBroken(broken: readonly BrokenManifest[], filter: string, { log, traceLevel }: Context): void {
  // At that level, each was logged when it was read.
  if (isShown('info', traceLevel)) return;
  const named = broken.filter(({ types }) => filter === '*' || types.some((type) => matchesWildcard(type, filter)));
  const others = broken.filter((manifest) => !named.includes(manifest));
  for (const manifest of named) log('warn', describeBroken(manifest));
  if (others.length > 0) log('warn', countBroken(others));
}
