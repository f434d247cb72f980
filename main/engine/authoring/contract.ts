import { asFailure, Failure } from '#shared/problem/failure';
import { differingProperties } from '#shared/run/diff';
import { quotedList } from '#shared/text/words';
import { withEntry, without, type ValueMap } from '#shared/value/value';
import type { Context } from '../context';
import type { Resource } from '../resource/resource';
import { asState, TestInstance } from './test-instance';

interface RuleOutcome {
  readonly status: 'passed' | 'failed' | 'skipped';
  readonly detail?: string;
}

interface Rule {
  readonly name: string;
  readonly promise: string;
  /** The earlier rule that must pass for this one to be meaningful. */
  readonly needs?: string;
  readonly mayChange?: boolean;
  readonly check: (instance: TestInstance) => Promise<RuleOutcome>;
}

/** Enough instances to reveal a bug. An export may list thousands. */
const MAX_ROUND_TRIPS = 10;

const passed = (detail?: string): RuleOutcome => ({ status: 'passed', detail });
const failed = (detail: string): RuleOutcome => ({ status: 'failed', detail });
const skipped = (detail: string): RuleOutcome => ({ status: 'skipped', detail });
const listed = (names: readonly string[]): string => quotedList(names) || 'its verdict';

async function checkGet(instance: TestInstance): Promise<RuleOutcome> {
  const volatile = await instance.readBaseline();
  return passed(
    volatile.length > 0 ? `Two readings differ in ${listed(volatile)}, which later rules ignore.` : undefined,
  );
}

async function checkTest(instance: TestInstance): Promise<RuleOutcome> {
  if (!instance.can('test')) return skipped('It has no test operation, so the engine compares what get prints.');
  const changed = await instance.changedBy(() => instance.test());
  return changed.length > 0 ? failed(`The test changed ${listed(changed)}.`) : passed();
}

async function checkWhatIf(instance: TestInstance): Promise<RuleOutcome> {
  const { resource, desired, context } = instance;
  if (!instance.can('setWhatIf')) return skipped('It has no what-if of its own, so the engine predicts from a test.');
  const changed = await instance.changedBy(() => resource.set({ input: desired, whatIf: true }, context));
  return changed.length > 0 ? failed(`The what-if changed ${listed(changed)}.`) : passed();
}

async function checkSet(instance: TestInstance): Promise<RuleOutcome> {
  if (!instance.can('set')) return skipped('It has no set operation.');
  await instance.resource.set({ input: instance.desired }, instance.context);
  const { inDesiredState, differingProperties: names } = await instance.test();
  return inDesiredState ? passed() : failed(`After the set, a test still finds a difference in ${listed(names)}.`);
}

async function checkSecondSet(instance: TestInstance): Promise<RuleOutcome> {
  const changed = await instance.changedBy(() => instance.resource.set({ input: instance.desired }, instance.context));
  return changed.length > 0 ? failed(`The second set changed ${listed(changed)}.`) : passed();
}

/** Some resources can export only with a filter, so on failure retry with the test instance as the input. */
async function exportStates(instance: TestInstance, identity: ValueMap): Promise<ValueMap[]> {
  const { resource, context } = instance;
  const states = await resource.export({}, context).catch((error: unknown) => {
    if (!(error instanceof Failure) || error.kind === 'cancelled') throw error;
    const input = identity.size > 0 ? identity : instance.desired;
    return resource.export({ input }, context).catch(() => Promise.reject(error));
  });
  return states.map((state) => without(asState(state, 'export'), '_name', '_securityContext', '_metadata'));
}

async function checkExport(instance: TestInstance): Promise<RuleOutcome> {
  if (!instance.can('export')) return skipped('It has no export operation.');
  const identity = await instance.identity();
  const states = await exportStates(instance, identity);
  const own = states.filter((state) => differingProperties(identity, state).length === 0);
  const sample = [...new Set([...own, ...states])].slice(0, MAX_ROUND_TRIPS);
  for (const state of sample) {
    const { inDesiredState, differingProperties: names } = await instance.test(state);
    if (inDesiredState || (names.length > 0 && !names.some((name) => instance.isStable(name)))) continue;
    return failed(`Exported instance ${states.indexOf(state) + 1} differs from the machine in ${listed(names)}.`);
  }
  if (sample.length > 0) return passed(`Tested ${sample.length} of ${states.length}.`);
  const isThere = identity.size > 0 && instance.exists(await instance.read());
  return isThere ? failed('The instance exists, but the export is empty.') : skipped('There is nothing to export.');
}

async function checkRemoval(instance: TestInstance): Promise<RuleOutcome> {
  const { resource, desired, presence, context } = instance;
  if (!presence && !instance.can('delete', 'setHandlesExist')) return skipped('It cannot remove an instance.');
  if (instance.existedBefore) return skipped('The instance was there before the check, so it is not removed.');
  if (!instance.exists(desired)) return skipped('The instance is one that must not exist.');
  const remove = (whatIf: boolean): Promise<unknown> =>
    instance.can('setHandlesExist')
      ? resource.set({ input: withEntry(desired, '_exist', false), whatIf }, context)
      : resource.delete({ input: desired, whatIf }, context);
  const changed = await instance.changedBy(() => remove(true));
  await remove(false);
  if (changed.length > 0) return failed(`The what-if of the removal changed ${listed(changed)}.`);
  const gone = presence ? `${presence.name}: ${presence.absent}` : '_exist: false';
  if (instance.exists(await instance.read())) return failed(`After the removal, get does not print '${gone}'.`);
  // Removing an instance that is already gone must succeed.
  await remove(false);
  return passed();
}

/** In running order. The what-if rule has `mayChange`, since it tests whether the what-if makes a change. */
const RULES: readonly Rule[] = [
  { name: 'get', promise: 'Get prints a state that fits the schema', check: checkGet },
  { name: 'test', promise: 'Test gives a verdict and changes nothing', needs: 'get', check: checkTest },
  { name: 'what-if', promise: 'A what-if changes nothing', needs: 'get', mayChange: true, check: checkWhatIf },
  { name: 'set', promise: 'Set reaches the desired state', needs: 'get', mayChange: true, check: checkSet },
  {
    name: 'idempotence',
    promise: 'A second set changes nothing',
    needs: 'set',
    mayChange: true,
    check: checkSecondSet,
  },
  { name: 'export', promise: 'What is exported tests as in its desired state', needs: 'get', check: checkExport },
  {
    name: 'removal',
    promise: 'Removal works, and can be repeated',
    needs: 'set',
    mayChange: true,
    check: checkRemoval,
  },
];

export interface RuleResult extends Pick<Rule, 'name' | 'promise'>, RuleOutcome {}

export interface ContractRequest {
  readonly resource: Resource;
  readonly instance: ValueMap;
  readonly allowChanges: boolean;
}

async function runRule(rule: Rule, instance: TestInstance): Promise<RuleOutcome> {
  try {
    return await rule.check(instance);
  } catch (error) {
    const { kind, message } = asFailure(error);
    if (kind === 'cancelled') throw error;
    return { status: 'failed', detail: message };
  }
}

/** Checks a resource against each rule of the contract. Throws if the instance itself does not fit the schema. */
export async function checkContract(request: ContractRequest, context: Context): Promise<RuleResult[]> {
  const { resource, instance, allowChanges } = request;
  await resource.check(instance, context);
  const testInstance = new TestInstance(resource, instance, context);
  const results: RuleResult[] = [];
  for (const rule of RULES) {
    const unmet = results.find(({ name, status }) => name === rule.needs && status !== 'passed');
    const skipReason =
      rule.mayChange && !allowChanges
        ? 'It may change the machine, which was not allowed.'
        : unmet && `It needs '${unmet.name}' to pass.`;
    const { status, detail }: RuleOutcome = skipReason
      ? { status: 'skipped', detail: skipReason }
      : await runRule(rule, testInstance);
    results.push({ name: rule.name, promise: rule.promise, status, detail: detail && context.secrets.redact(detail) });
  }
  return results;
}
