import { retryIfStale } from '#platform/files/apply-effects';
import { failure, Failure } from '#shared/problem/failure';
import { fileEffectsOf, findUnplannedLoss, itemEffectsOf, type Change } from '#shared/run/change';
import type { InstanceResult } from '#shared/run/events';
import { EMPTY_MAP, equals } from '#shared/value/value';
import { withSecretMarks } from '../resource/mark-secret-paths';
import type { ResourceChange, ResourceOperations } from '../resource/resource';
import type { EffectSummaries } from './effect-summaries';
import { appliedOutput, plannedOutput, withResult, type InstanceOutput } from './instance-output';
import { entryFor, type Plan, type PlanEntry } from './plan';
import type { RunRequest } from './request';
import { elevationNotAsked, type Elevator, type ResourceCall } from './resource-call';

/** Records what a revert will need. None of its methods fails. */
export interface ChangeJournal {
  /** Redacts any secret that this instance has just revealed from the lines already written. */
  beforeInstance(): Promise<void>;
  /** Resolves when the journal has saved everything that the change will replace. */
  beforeChange(call: ResourceCall, change: Change): Promise<void>;
  afterChange(call: ResourceCall, change: Change, output: InstanceOutput): Promise<void>;
  /** Notes how much of a change was made before it failed. */
  afterFailure(call: ResourceCall, change: Change): Promise<void>;
}

interface ApplierServices {
  /** Without a plan, each instance is planned just before it is set, as `config set` does. */
  readonly plan?: Plan;
  readonly journal?: ChangeJournal;
  readonly elevator?: Elevator;
  readonly summaries: EffectSummaries;
}

const notPlanned = (cause: string): Failure =>
  failure('failed', `${cause}, so it was not applied.`, { code: 'not-planned', hint: 'Plan again.' });

/** Carries out the changes of one run, an instance at a time. */
export class Applier {
  readonly #begun = new Set<string>();
  /** The instances whose change was carried out exactly as the plan has it. */
  readonly #madeAsPlanned = new Set<string>();
  /** A change that the plan lists was left out or has failed, so later ones may not find the files that they expect. */
  #hasDeviated: boolean;

  constructor(
    private readonly request: Pick<RunRequest, 'only' | 'unattended'>,
    private readonly services: ApplierServices,
  ) {
    this.#hasDeviated = request.only !== undefined && services.plan?.only === undefined;
  }

  /** False for an instance that the plan skipped. Fails as the plan did for one that could not be planned. */
  isInPlan(key: string): boolean {
    const { plan } = this.services;
    const entry = plan && entryFor(plan, key);
    if (entry?.failure) throw entry.failure;
    return !plan || entry !== undefined;
  }

  hasBegun(key: string): boolean {
    return this.#begun.has(key);
  }

  async apply(call: ResourceCall): Promise<InstanceOutput> {
    const { plan, journal, elevator } = this.services;
    await journal?.beforeInstance();
    const entry = plan && entryFor(plan, call.key);
    if (entry && !entry.isListed && entry.change) return this.#skipUnlisted(call, entry, entry.change);

    const elevated = await elevator?.operationsFor(call);
    if (!elevated && call.mustElevate) throw elevationNotAsked();
    const operations = elevated ?? call.resource;
    const output = entry
      ? await this.#carryOut(call, await this.#resolveChange(call, entry, operations), operations)
      : await retryIfStale(async () =>
          this.#carryOut(call, await operations.plan({ ...call.request, purpose: 'set' }, call.context), operations),
        );
    return elevated ? withResult(output, { needsElevation: true }) : output;
  }

  /** Notes whether a listed change was made. */
  record(key: string, { state }: InstanceResult): void {
    if (state === 'changed') return;
    this.#madeAsPlanned.delete(key);
    if (this.services.plan?.entries.get(key)?.isListed) this.#hasDeviated = true;
  }

  /** Returns the planned change, or plans again if an earlier change may have made it stale. */
  async #resolveChange(call: ResourceCall, entry: PlanEntry, operations: ResourceOperations): Promise<ResourceChange> {
    const { change, hasUnknowns, input = EMPTY_MAP } = entry;
    const planAgain = (): Promise<ResourceChange> =>
      operations.plan({ ...call.request, purpose: 'recheck' }, call.context);
    if (!change || hasUnknowns) return planAgain();

    const { unattended } = this.request;
    const hasSameInput = equals(input, call.desired);
    if (!hasSameInput && !unattended) throw notPlanned('Its properties no longer have the values that the plan showed');
    if (!hasSameInput) return planAgain();
    if (!change.obstacle && !this.#mayBeOutdated(call, entry)) {
      this.#madeAsPlanned.add(call.key);
      return change;
    }

    const fresh = await planAgain();
    const [planned, now] = [change, fresh].map((each) => fileEffectsOf(each).at(-1)?.path);
    if (now !== undefined && now !== planned && !change.obstacle && !unattended) {
      throw notPlanned(`It would now change '${now}', which the plan did not show`);
    }
    // An obstacle kept the plan from listing anything, so only a removal is reason enough to stop.
    const items = itemEffectsOf(fresh).filter(({ action }) => !change.obstacle || action === 'delete');
    const loss = findUnplannedLoss(itemEffectsOf(change), items);
    if (loss && !unattended) throw notPlanned(`It would now ${loss}, which the plan did not show`);
    return fresh;
  }

  /** Whether a planned change may be stale. Only types that write files were planned against earlier pending writes. */
  #mayBeOutdated({ builtIn }: ResourceCall, { followsUnlistedEffects = false, buildsOn = [] }: PlanEntry): boolean {
    if (builtIn?.fileAccess !== 'write') return this.#begun.size > 0 || this.#hasDeviated;
    return followsUnlistedEffects || buildsOn.some((key) => !this.#madeAsPlanned.has(key));
  }

  /** Reports an instance that the plan does not list, without setting it. It is rechecked if it may have changed. */
  async #skipUnlisted(call: ResourceCall, entry: PlanEntry, planned: ResourceChange): Promise<InstanceOutput> {
    const { builtIn, resource, request, context, expanded } = call;
    const hasSameInput = equals(entry.input ?? EMPTY_MAP, call.desired);
    const mayHaveChanged = entry.followsUnlistedEffects === true || this.#hasDeviated;
    const isInDoubt = !hasSameInput || (builtIn?.fileAccess === 'write' && mayHaveChanged);
    const change =
      isInDoubt && !entry.needsElevation ? await resource.plan({ ...request, purpose: 'recheck' }, context) : planned;
    if (change.action === 'none') return withSecretMarks(call, change, () => plannedOutput(call, change));
    context.log('warn', `'${expanded.name}' matched in the plan, and now differs. It was left as it is: plan again.`);
    const untouched = { beforeState: change.before, afterState: change.before, changedProperties: null };
    const output = plannedOutput(call, { ...change, result: untouched });
    return withResult(output, { state: 'differs', after: undefined, fromTest: undefined, runsCommand: undefined });
  }

  async #carryOut(call: ResourceCall, change: ResourceChange, operations: ResourceOperations): Promise<InstanceOutput> {
    const { journal, summaries } = this.services;
    if (change.action === 'none') return withSecretMarks(call, change, () => plannedOutput(call, change));
    if (change.obstacle) throw new Failure('failed', change.obstacle);
    const output = await withSecretMarks(call, change, async () => {
      await journal?.beforeChange(call, change);
      this.#begun.add(call.key);
      const result = await operations.apply(change, call.context).catch(async (error: unknown) => {
        // After a cancel, a write may still be under way.
        if (!call.context.signal.aborted) await journal?.afterFailure(call, change);
        throw error;
      });
      const applied = appliedOutput(call, change, result);
      const effects = change.effects.filter(({ kind }) => kind !== 'message');
      return withResult(applied, { effects: await summaries.add(call, { ...change, effects }) });
    });
    await journal?.afterChange(call, change, output);
    return output;
  }
}
