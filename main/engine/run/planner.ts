import { dirname } from 'node:path';
import { addToOverlay, type Overlay } from '#platform/files/file-view';
import { failedWith, Failure } from '#shared/problem/failure';
import { describeObstacle, fileEffectsOf, type FileEffect } from '#shared/run/change';
import { isPending, NEEDS_ELEVATION, type InstanceResult } from '#shared/run/events';
import { editsPrivateFile, withholdFileText, type EffectSummaries } from './effect-summaries';
import { plannedOutput, readInstance, uninspectedOutput, withResult, type InstanceOutput } from './instance-output';
import type { PlanEntry } from './plan';
import type { RunRequest } from './request';
import { isElevationRequired, needsElevation, readWithRights, type Elevator, type ResourceCall } from './resource-call';

/** An instance's path of indexes in running order: those of its enclosing groups, then its own. */
export type Position = readonly number[];

/** Where an instance stands in a plan that is being made. */
export interface PlanningContext {
  readonly position: Position;
  /** Its condition, or that of an enclosing group, depends on a pending change. */
  readonly mayBeSkipped: boolean;
  /** Its input reads the result of a pending change, so the input is only an estimate. */
  readonly isEstimate: boolean;
  /** It depends, directly or not, on an instance that will change. */
  readonly dependsOnChange: boolean;
}

function isBefore(one: Position, other: Position): boolean {
  const level = one.findIndex((index, at) => index !== other[at]);
  return level >= 0 && (one[level] ?? 0) < (other[level] ?? 0);
}

/** Makes the plan of one run, an instance at a time. */
export class Planner {
  readonly entries = new Map<string, PlanEntry>();
  readonly overlay: Overlay = new Map();
  /** For each path in the overlay, the key of the last instance that changes it. */
  readonly #lastChangeTo = new Map<string, string>();
  /** The earliest change with effects that the overlay lacks. Not a flag, since instances finish in any order. */
  #firstUnlisted: Position | undefined;

  constructor(
    private readonly request: Pick<RunRequest, 'dscCompatible' | 'unattended'>,
    private readonly summaries: EffectSummaries,
    private readonly elevator?: Elevator,
  ) {}

  /** Inspects the instance, and adds its change to the plan. */
  async plan(call: ResourceCall, planning: PlanningContext): Promise<InstanceOutput> {
    const { key, builtIn, resource, desired, context } = call;
    const { position, mayBeSkipped, isEstimate } = planning;
    const { dscCompatible, unattended } = this.request;
    const purpose = dscCompatible ? 'whatIf' : 'review';
    const overlay = builtIn?.fileAccess && this.overlay;
    const read = await this.#readIfAllowed(call, (operations) =>
      operations.plan({ ...call.request, purpose, overlay }, context),
    );
    if (!read) return withResult(uninspectedOutput(desired), { unread: true, needsElevation: true });
    const { result: change, wasElevated } = read;

    const writesFiles = builtIn?.fileAccess === 'write';
    const followsUnlistedEffects = writesFiles && this.#followsUnlistedEffects(position);
    if (change.obstacle) {
      // If the overlay holds every earlier change, the obstacle will still be there at the apply, so fail now.
      const isCertain = writesFiles && !followsUnlistedEffects && !change.needsElevation && !mayBeSkipped;
      if (isCertain && !dscCompatible && !unattended) throw new Failure('failed', change.obstacle);
      context.log('warn', describeObstacle(change.obstacle));
    }

    const hasUnknowns = mayBeSkipped || isEstimate;
    const isListed = change.action !== 'none' || isEstimate;
    if (isListed && (hasUnknowns || change.hasUnlistedEffects)) this.#noteUnlistedEffects(position);
    const buildsOn = this.#earlierChangesTo(fileEffectsOf(change));
    for (const effect of hasUnknowns ? [] : fileEffectsOf(change)) {
      addToOverlay(this.overlay, effect);
      this.#lastChangeTo.set(effect.path, key);
    }

    const mayBeSet = isListed || (dscCompatible === true && isElevationRequired(call));
    const isElevated =
      wasElevated || (mayBeSet && (await needsElevation(call, isEstimate ? undefined : change.needsElevation)));
    this.entries.set(key, {
      isListed,
      resource: resource.entry,
      input: desired,
      change,
      hasUnknowns,
      followsUnlistedEffects,
      buildsOn,
    });

    const isConfidential = !dscCompatible && editsPrivateFile(change);
    const planned = plannedOutput(call, change);
    const output = isConfidential ? withholdFileText(planned, call) : planned;
    return withResult(dscCompatible ? output : { ...output, changed: change.action !== 'none' }, {
      ...(isEstimate && change.action === 'none' && { state: 'willChange' }),
      effects: isEstimate ? undefined : await this.summaries.add(call, change),
      plannedAgain: change.obstacle !== undefined || (followsUnlistedEffects && isListed) || undefined,
      needsElevation: isElevated || undefined,
    });
  }

  /** Reads an instance, as an assertion does. If that needs elevation, it counts as matching until the apply. */
  async read(operation: 'get' | 'test' | 'export', call: ResourceCall): Promise<InstanceOutput> {
    const read = await this.#readIfAllowed(call, (operations) => readInstance(operation, call, operations));
    if (read) return withResult(read.result, { needsElevation: read.wasElevated || undefined });
    return withResult(uninspectedOutput(call.desired), { state: 'matches', unread: true, needsElevation: true });
  }

  /** Whether an instance that cannot be inspected now may be deferred to the apply, after earlier changes are made. */
  canDefer({ position, dependsOnChange }: PlanningContext, writesFiles: boolean): boolean {
    if (this.request.dscCompatible) return false;
    if (this.request.unattended) return true;
    return dependsOnChange && (!writesFiles || this.#followsUnlistedEffects(position));
  }

  /** Completes the entry of an instance, however it ended. */
  record(
    key: string,
    position: Position,
    result: InstanceResult,
    ending: { isOpenedGroup?: boolean; failure?: Failure },
  ): void {
    const { state, desired, needsElevation: isElevated } = result;
    if (state === 'skipped' || state === 'blocked') return;
    const inspected = this.entries.get(key);
    // The instances of a group that was opened have entries of their own.
    const isListed = inspected?.isListed ?? (isPending(state) && !ending.isOpenedGroup);
    if (isListed && !inspected) this.#noteUnlistedEffects(position);
    this.entries.set(key, {
      input: desired,
      ...inspected,
      isListed,
      needsElevation: isElevated,
      failure: ending.failure,
    });
  }

  /** Returns undefined if the read needs elevation that this run does not have. */
  async #readIfAllowed<Result>(call: ResourceCall, read: Parameters<typeof readWithRights<Result>>[2]) {
    try {
      return await readWithRights(call, this.elevator, read);
    } catch (error) {
      if (failedWith(error, NEEDS_ELEVATION)) return undefined;
      throw error;
    }
  }

  /** The instances that change one of these paths, or a folder above one. */
  #earlierChangesTo(effects: readonly FileEffect[]): string[] {
    const keysAt = (path: string): string[] => {
      const key = this.#lastChangeTo.get(path);
      return [...(key === undefined ? [] : [key]), ...(dirname(path) === path ? [] : keysAt(dirname(path)))];
    };
    return [...new Set(effects.flatMap(({ path }) => keysAt(path)))];
  }

  #followsUnlistedEffects(position: Position): boolean {
    return this.#firstUnlisted !== undefined && isBefore(this.#firstUnlisted, position);
  }

  #noteUnlistedEffects(position: Position): void {
    if (!this.#followsUnlistedEffects(position)) this.#firstUnlisted = position;
  }
}
