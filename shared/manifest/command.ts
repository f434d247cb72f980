import type { Path } from '../value/value';
import type { Argument } from './command-model';

export const SECURITY_CONTEXTS = ['current', 'elevated', 'restricted'] as const;
export type SecurityContext = (typeof SECURITY_CONTEXTS)[number];

/** What every operation of a resource, an adapter or an extension has in common: a program to start. */
export interface Command {
  readonly executable: string;
  readonly args?: readonly Argument[];
  readonly input?: 'stdin' | 'env';
  readonly requireSecurityContext?: SecurityContext;
}

/** Every command in a manifest, at any depth. Free-form data is in `Map`s, which are skipped. */
export function commandsIn(part: unknown, path: Path = []): { command: Command; path: Path }[] {
  if (typeof part !== 'object' || part === null) return [];
  const own = 'executable' in part ? [{ command: part as Command, path }] : [];
  return [...own, ...Object.entries(part).flatMap(([key, inner]) => commandsIn(inner, [...path, key]))];
}
