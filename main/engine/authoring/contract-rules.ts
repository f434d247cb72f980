import { Failure } from '#shared/problem/failure';
import { differingProperties } from '#shared/run/diff';
import { quotedList } from '#shared/text/words';
import { withEntry, without, type ValueMap } from '#shared/value/value';
import { asState, exists, type TestInstance } from './test-instance';

export interface Verdict {
  readonly status: 'passed' | 'failed' | 'skipped';
  readonly detail?: string;
}

export interface Rule {
  readonly name: string;
  readonly promise: string;
  /** The earlier rule that must pass for this one to be meaningful. */
  readonly needs?: string;
  readonly mayChange?: boolean;
  readonly judge: (specimen: TestInstance) => Promise<Verdict>;
}

/** Enough instances to reveal a bug. An export may list thousands. */
const MOST_ROUND_TRIPS = 10;

const passed = (detail?: string): Verdict => ({ status: 'passed', detail });
const failed = (detail: string): Verdict => ({ status: 'failed', detail });
const skipped = (detail: string): Verdict => ({ status: 'skipped', detail });
const listed = (names: readonly string[]): string => quotedList(names) || 'its verdict';

async function judgeGet(specimen: TestInstance): Promise<Verdict> {
  const restless = await specimen.survey();
  return passed(
    restless.length > 0 ? `Two readings differ in ${listed(restless)}, which later rules ignore.` : undefined,
  );
}

async function judgeTest(specimen: TestInstance): Promise<Verdict> {
  if (!specimen.can('test')) return skipped('It has no test operation, so the engine compares what get prints.');
  const changed = await specimen.changedBy(() => specimen.test());
  return changed.length > 0 ? failed(`The test changed ${listed(changed)}.`) : passed();
}

async function judgeWhatIf(specimen: TestInstance): Promise<Verdict> {
  const { resource, desired, context } = specimen;
  if (!specimen.can('setWhatIf')) return skipped('It has no what-if of its own, so the engine predicts from a test.');
  const changed = await specimen.changedBy(() => resource.set({ input: desired, whatIf: true }, context));
  return changed.length > 0 ? failed(`The what-if changed ${listed(changed)}.`) : passed();
}

async function judgeSet(specimen: TestInstance): Promise<Verdict> {
  if (!specimen.can('set')) return skipped('It has no set operation.');
  await specimen.resource.set({ input: specimen.desired }, specimen.context);
  const { inDesiredState, differingProperties: names } = await specimen.test();
  return inDesiredState ? passed() : failed(`After the set, a test still finds a difference in ${listed(names)}.`);
}

async function judgeSecondSet(specimen: TestInstance): Promise<Verdict> {
  const changed = await specimen.changedBy(() => specimen.resource.set({ input: specimen.desired }, specimen.context));
  return changed.length > 0 ? failed(`The second set changed ${listed(changed)}.`) : passed();
}

/** Some resources can export only with a filter, so on failure retry with the test instance as the input. */
async function exportedStates(specimen: TestInstance, identity: ValueMap): Promise<ValueMap[]> {
  const { resource, context } = specimen;
  const states = await resource.export({}, context).catch((error: unknown) => {
    if (!(error instanceof Failure) || error.kind === 'cancelled') throw error;
    const input = identity.size > 0 ? identity : specimen.desired;
    return resource.export({ input }, context).catch(() => Promise.reject(error));
  });
  return states.map((state) => without(asState(state, 'export'), '_name', '_securityContext', '_metadata'));
}

async function judgeExport(specimen: TestInstance): Promise<Verdict> {
  if (!specimen.can('export')) return skipped('It has no export operation.');
  const identity = await specimen.identity();
  const states = await exportedStates(specimen, identity);
  const own = states.filter((state) => differingProperties(identity, state).length === 0);
  const sample = [...new Set([...own, ...states])].slice(0, MOST_ROUND_TRIPS);
  for (const state of sample) {
    const { inDesiredState, differingProperties: names } = await specimen.test(state);
    if (inDesiredState || (names.length > 0 && !names.some((name) => specimen.holdsStill(name)))) continue;
    return failed(`Exported instance ${states.indexOf(state) + 1} differs from the machine in ${listed(names)}.`);
  }
  if (sample.length > 0) return passed(`Tested ${sample.length} of ${states.length}.`);
  const isThere = identity.size > 0 && exists(await specimen.read());
  return isThere ? failed('The instance exists, but the export is empty.') : skipped('There is nothing to export.');
}

async function judgeRemoval(specimen: TestInstance): Promise<Verdict> {
  const { resource, desired, context } = specimen;
  if (!specimen.can('delete', 'setHandlesExist')) return skipped('It cannot remove an instance.');
  if (specimen.wasThere) return skipped('The instance was there before the check, so it is not removed.');
  if (!exists(desired)) return skipped('The instance is one that must not exist.');
  const remove = (whatIf: boolean): Promise<unknown> =>
    specimen.can('setHandlesExist')
      ? resource.set({ input: withEntry(desired, '_exist', false), whatIf }, context)
      : resource.delete({ input: desired, whatIf }, context);
  const changed = await specimen.changedBy(() => remove(true));
  await remove(false);
  if (changed.length > 0) return failed(`The what-if of the removal changed ${listed(changed)}.`);
  if (exists(await specimen.read())) return failed("After the removal, get does not print '_exist: false'.");
  // Removing an instance that is already gone must succeed.
  await remove(false);
  return passed();
}

/** In running order. The what-if rule has `mayChange`, since it tests whether the what-if makes a change. */
export const RULES: readonly Rule[] = [
  { name: 'get', promise: 'Get prints a state that fits the schema', judge: judgeGet },
  { name: 'test', promise: 'Test gives a verdict and changes nothing', needs: 'get', judge: judgeTest },
  { name: 'what-if', promise: 'A what-if changes nothing', needs: 'get', mayChange: true, judge: judgeWhatIf },
  { name: 'set', promise: 'Set reaches the desired state', needs: 'get', mayChange: true, judge: judgeSet },
  {
    name: 'idempotence',
    promise: 'A second set changes nothing',
    needs: 'set',
    mayChange: true,
    judge: judgeSecondSet,
  },
  { name: 'export', promise: 'What is exported tests as in its desired state', needs: 'get', judge: judgeExport },
  {
    name: 'removal',
    promise: 'Removal works, and can be repeated',
    needs: 'set',
    mayChange: true,
    judge: judgeRemoval,
  },
];
