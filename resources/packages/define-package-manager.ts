import { z } from 'zod';
import { isElevated } from '#platform/elevation';
import { failure, Failure } from '#shared/problem/failure';
import { actionBetween, findUnplannedLoss, itemEffectsOf, type ItemEffect } from '#shared/run/change';
import { differingProperties } from '#shared/run/diff';
import { once } from '#shared/value/once';
import { toMap } from '#shared/value/plain';
import { withEntry, type ValueMap } from '#shared/value/value';
import type { Applied, BuiltIn, BuiltInChange, BuiltInTestResult, Host } from '../kit/built-in';
import { defineBuiltIn, notConverged, readInput, type TypeDescription } from '../kit/define-built-in';
import { unavailable } from '../kit/provider';
import { whyNotUnderRoot } from '../kit/system-root';
import { whyMissing } from '../kit/tool';

/** The part of an input or a state that all package managers share. */
export interface Package {
  readonly packageName: string;
  /** Empty in the state of a package that is absent. */
  readonly version?: string;
  readonly _exist: boolean;
}

/** One change, worked out and not yet made. */
export interface Transaction {
  /** What it does beyond the package that is asked for. */
  readonly items: readonly ItemEffect[];
  /** The version that the package will have, if that is known. */
  readonly version?: string;
  run(): Promise<void>;
}

interface PackageManager<Desired extends Package> extends TypeDescription {
  readonly tool: string;
  readonly needsRoot: boolean;
  readonly model: () => z.ZodType<Desired>;
  readonly get: (desired: Desired, host: Host) => Promise<Package>;
  /** Changes nothing, and needs no rights. Throws a `refusal` if the change cannot be made. */
  readonly prepare: (desired: Desired, host: Host) => Promise<Transaction>;
  /** What the input itself asks to remove besides the package. A plan lists it even if the change is refused for now. */
  readonly namedRemovals?: (desired: Desired) => ItemEffect[];
  /** Keeps our other instances from changing packages while the work runs. */
  readonly withLock?: <Result>(host: Host, work: () => Promise<Result>) => Promise<Result>;
  readonly list: (host: Host) => Promise<readonly Package[]>;
}

export const existProperty = () =>
  z.boolean().default(true).describe('Whether it should be installed. False removes it.');

/** Defines Apt or Brew. They share the state shapes of Microsoft's resources of the same names. */
export function definePackageManager<Desired extends Package>(manager: PackageManager<Desired>): BuiltIn {
  const model = once(manager.model);
  const whyUnavailable = async (host: Host) => whyNotUnderRoot(host) ?? (await whyMissing(manager.tool, host));
  const needsElevation = async (host: Host) => manager.needsRoot && !(await isElevated(host));

  async function available(host: Host): Promise<Host> {
    const reason = await whyUnavailable(host);
    if (reason !== undefined) throw unavailable(manager.type, reason);
    return host;
  }

  async function test(input: ValueMap | undefined, host: Host): Promise<BuiltInTestResult> {
    const desired = readInput(model(), input);
    const state = toMap(await manager.get(desired, await available(host)));
    const { version, _exist } = desired;
    const differing = differingProperties(toMap(_exist && version ? { version, _exist } : { _exist }), state);
    return { state, differing, inDesiredState: differing.length === 0 };
  }

  async function plan(input: ValueMap, host: Host): Promise<BuiltInChange> {
    const { state: before, differing, inDesiredState } = await test(input, host);
    const found = { before, differing, effects: [] };
    if (inDesiredState)
      return { ...found, action: 'none', after: before, hasUnlistedEffects: false, needsElevation: false };

    const action = actionBetween(before, input);
    const change = {
      ...found,
      action,
      after: input,
      hasUnlistedEffects: true,
      needsElevation: await needsElevation(host),
    };
    const desired = readInput(model(), input);
    try {
      const { items, version } = await manager.prepare(desired, host);
      return { ...change, effects: items, after: version === undefined ? input : withEntry(input, 'version', version) };
    } catch (error) {
      // An earlier instance may yet add a source, or update the package lists.
      if (!(error instanceof Failure) || error.kind !== 'failed') throw error;
      return { ...change, effects: manager.namedRemovals?.(desired) ?? [], obstacle: error.diagnostics };
    }
  }

  /** Works the change out once more, since anyone may have changed packages after the plan. */
  async function carryOut(change: BuiltInChange, input: ValueMap, host: Host): Promise<BuiltInTestResult> {
    const found = await test(input, host);
    if (found.inDesiredState) return found;
    const transaction = await manager.prepare(readInput(model(), input), host);
    const loss = findUnplannedLoss(itemEffectsOf(change), transaction.items);
    if (loss !== undefined) {
      const message = `It would now ${loss}, which the plan did not show, so it was not applied.`;
      throw failure('failed', message, { code: 'not-planned', hint: 'Plan again.' });
    }
    await transaction.run();
    return test(input, host);
  }

  async function apply(change: BuiltInChange, input: ValueMap, host: Host): Promise<Applied> {
    if (change.obstacle) throw new Failure('failed', change.obstacle);
    // The plan has already given its warnings.
    const quiet: Host = { ...host, log: (level, text) => (level === 'warn' ? undefined : host.log(level, text)) };
    const work = () => carryOut(change, input, quiet);
    const { state, differing } = await (manager.withLock?.(host, work) ?? work());
    if (differing.length > 0) throw notConverged(differing);
    return { state, changed: differingProperties(state, change.before) };
  }

  return defineBuiltIn({
    ...manager,
    version: '0.1.0',
    model,
    whyUnavailable,
    operations: {
      get: {},
      set: { implementsPretest: true, handlesExist: true },
      // The input is ignored, so it need not name a package.
      export: { schema: { embedded: new Map([['type', 'object']]) } },
    },
    get: async (input, host) => (await test(input, host)).state,
    test,
    plan,
    apply,
    export: async (_input, host) => (await manager.list(await available(host))).map(toMap),
    needsElevation: (_input, host) => needsElevation(host),
  });
}
