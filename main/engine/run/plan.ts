import type { ResourceEntry } from '#shared/manifest/entry';
import type { Failure } from '#shared/problem/failure';
import { instanceKey } from '#shared/run/events';
import type { ValueMap } from '#shared/value/value';
import type { ResourceChange } from '../resource/resource';
import type { PinnedInputs } from './child';

/** What a plan says of one instance. One that is skipped or blocked has no entry. */
export interface PlanEntry {
  /** The plan lists the instance as a change, so the apply may call its set. */
  readonly isListed: boolean;
  readonly resource?: ResourceEntry;
  /** The evaluated properties, with their secrets marked. */
  readonly input?: ValueMap;
  /** Absent for a group, and for an instance that cannot be inspected until the apply. */
  readonly change?: ResourceChange;
  /** Its condition or its input depends on a pending change. */
  readonly hasUnknowns?: boolean;
  /** An earlier change has effects that the plan cannot list, so the files of this one may be different by then. */
  readonly followsUnlistedEffects?: boolean;
  /** The keys of earlier changes to the same paths. This change was planned from their results. */
  readonly buildsOn?: readonly string[];
  readonly needsElevation?: boolean;
  readonly failure?: Failure;
}

/** The result of a preview, and an apply's only input besides the document. It holds secrets, so is never stored. */
export interface Plan {
  /** By instance key. */
  readonly entries: ReadonlyMap<string, PlanEntry>;
  readonly pinned: PinnedInputs;
  /** The instances that it is limited to. */
  readonly only?: readonly string[];
  /** The paths whose content is or may be secret. */
  readonly secretPaths: ReadonlySet<string>;
}

/** What is kept of a plan while someone reviews it: a hash, a file, or the plan itself. */
export interface ReviewedPlan {
  /**
   * When the plan was made. `utcNow()` returns this time again; otherwise a default that uses it would always differ.
   */
  readonly time: Date;
  /** The instances that it was limited to. */
  readonly only?: readonly string[];
  /** It read some states with elevation, so its check must do so too. */
  readonly readsElevated?: boolean;
  /** A sentence for each thing that has changed since. There is no `plan` if the document no longer loads. */
  differences(plan: Plan | undefined): readonly string[];
}

/** The plan entry of an instance. If the plan listed only its group, it inherits from the group's entry. */
export function entryFor({ entries }: Pick<Plan, 'entries'>, key: string): PlanEntry | undefined {
  const own = entries.get(key);
  const end = key.lastIndexOf(instanceKey('', ''));
  if (own || end < 0) return own;
  const group = entryFor({ entries }, key.slice(0, end));
  return group?.isListed ? { isListed: true, needsElevation: group.needsElevation } : undefined;
}
