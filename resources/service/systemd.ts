import { failure } from '#shared/problem/failure';
import { refusal } from '#shared/problem/refusal';
import type { ItemEffect } from '#shared/run/change';
import { lacksRightsToSystemFile, onlyOnLinux } from '../disk/system-file';
import type { Host } from '../kit/built-in';
import { notConverged } from '../kit/define-built-in';
import type { Actual, Difference, ProgramProvider } from '../kit/provider';
import { systemRootOf } from '../kit/system-root';
import { describeEnd, whyMissing } from '../kit/tool';
import {
  changeEnablement,
  NOUNS,
  planEnablement,
  predictStartup,
  readEnablement,
  type EnablementChange,
} from './enablement';
import type { ServiceState } from './service';
import { querySystemd, readActivity, readProperties, RUNNING, runSystemctl } from './systemctl';
import { listLinks, OWN_UNITS, readUnit } from './unit-files';

const HAS_ENDING = /\.(?:service|socket|timer|path|target|mount|automount|swap|slice)$/;
const LINK_TO_INSTANCE = /(?<=\/).+@.+\.(?:service|socket|timer|path)$/;
const STOPS_WITH_IT = ['RequiredBy', 'BoundBy', 'ConsistsOf'];
const CONFLICTS = ['Conflicts', 'ConflictedBy'];

const whyNoSystemd = onlyOnLinux(
  'the units of systemd',
  "Microsoft's resource for Windows services is used if installed.",
);

const unitOf = (name: string): string => (HAS_ENDING.test(name) ? name : `${name}.service`);

function refuseState(name: string, host: Host): never {
  const root = systemRootOf(host);
  const cause = root === undefined ? 'systemd is not running' : `nothing runs under the system root '${root}'`;
  throw refusal(`Cannot start, stop or look at the service '${name}': ${cause}.`, "Leave 'state' out.");
}

async function read(desired: ServiceState, host: Host): Promise<Actual<ServiceState> | undefined> {
  const { name, restart, _exist } = desired;
  const [enablement, activity] = await Promise.all([
    readEnablement(unitOf(name), _exist === false ? false : desired.enabled, host),
    readActivity(unitOf(name), host),
  ]);
  if (desired.state !== undefined && activity === undefined) refuseState(name, host);
  const state = activity === undefined ? undefined : RUNNING.includes(activity) ? 'running' : 'stopped';
  if (!enablement || (_exist === false && !enablement.enabled && state !== 'running')) return undefined;
  const isNotUp = desired.state === 'running' && activity === 'activating';
  return {
    ...enablement,
    state,
    restart: restart === undefined ? undefined : false,
    notInEffect: isNotUp ? 'It has not finished starting, or has failed and waits to be started again.' : undefined,
  };
}

/** What a change asks of systemd, in this order. */
interface Steps {
  readonly enablement?: EnablementChange;
  readonly verb?: 'start' | 'stop' | 'restart';
}

function stepsFor({ desired, actual, differs }: Difference<ServiceState>): Steps {
  const change = (enabled: boolean): EnablementChange => ({
    name: unitOf(desired.name),
    enabled,
    withAlso: desired.also,
  });
  if (desired._exist === false) {
    return {
      enablement: actual?.enabled ? change(false) : undefined,
      verb: actual?.state === 'running' ? 'stop' : undefined,
    };
  }
  const enablement = differs('enabled') ? change(desired.enabled === true) : undefined;
  if (differs('state')) return { enablement, verb: desired.state === 'running' ? 'start' : 'stop' };
  return { enablement, verb: differs('restart') ? 'restart' : differs('notInEffect') ? 'start' : undefined };
}

async function checkChange(
  { desired: { name, enabled, state }, actual, differs }: Difference<ServiceState>,
  host: Host,
) {
  const unit = unitOf(name);
  if (!actual) throw refusal(`There is no unit '${unit}'.`, 'Install its package or its unit file first.');
  if (actual.startup?.startsWith('masked') && ((differs('enabled') && enabled) || state === 'running')) {
    throw refusal(`The unit '${unit}' is masked.`, "If it is meant to run, use 'systemctl unmask' first.");
  }
  if (differs('enabled') && !enabled && actual.aliasOf && (await readUnit(unit, host))?.aliases.includes(unit)) {
    throw refusal(
      `The alias '${unit}' exists only while '${actual.aliasOf}' is enabled.`,
      `Name '${actual.aliasOf}' instead.`,
    );
  }
}

/** The running units that systemd stops with a unit, or stops because it starts. */
async function planStops(unit: string, verb: Steps['verb'], host: Host): Promise<ItemEffect[]> {
  if (verb !== 'stop' && verb !== 'start') return [];
  const reached = new Set(verb === 'stop' ? [unit] : await readProperties(unit, CONFLICTS, host));
  const items: ItemEffect[] = [];
  for (const name of reached) {
    if (!RUNNING.includes((await readActivity(name, host)) ?? '')) continue;
    if (name !== unit)
      items.push({ kind: 'item', action: 'update', noun: NOUNS.running, name, before: 'running', after: 'stopped' });
    for (const dependent of await readProperties(name, STOPS_WITH_IT, host)) reached.add(dependent);
  }
  return items;
}

async function carryOut(difference: Difference<ServiceState>, host: Host): Promise<void> {
  const { enablement, verb } = stepsFor(difference);
  // An alias may go when its unit is disabled.
  const unit = difference.actual?.aliasOf ?? unitOf(difference.desired.name);
  if (enablement) await changeEnablement(enablement, host);
  if (verb === undefined) return;
  const isOutdated = verb !== 'stop' && (await readProperties(unit, ['NeedDaemonReload'], host)).includes('yes');
  if (isOutdated) await runSystemctl(['daemon-reload'], host);
  await runSystemctl([verb, unit], host);
}

/** Lists enabled template instances, such as getty@tty1, by their links: they have no unit file of their own. */
const listEnabledInstances = async (host: Host): Promise<string[]> =>
  (await listLinks(host)).flatMap(({ path }) => LINK_TO_INSTANCE.exec(path) ?? []);

export const systemd: ProgramProvider<ServiceState> = {
  whyUnavailable: async (host) => whyNoSystemd() ?? (await whyMissing('systemctl', host)),
  read,

  async plan(difference, host) {
    const { desired, actual } = difference;
    if (desired._exist !== false) await checkChange(difference, host);
    const { enablement, verb } = stepsFor(difference);
    const effects = [
      ...(enablement ? await planEnablement(enablement, host) : []),
      ...(await planStops(actual?.aliasOf ?? unitOf(desired.name), verb, host)),
    ];
    const startup = enablement && desired._exist !== false && (await predictStartup(enablement, host));
    return { effects, state: startup ? { startup } : undefined };
  },

  async write(difference, host): Promise<Actual<ServiceState> | undefined> {
    const { desired, differs, remainingWith } = difference;
    await carryOut(difference, host);
    if (!desired.restart) return undefined;
    // A second read cannot tell that a restart happened, so the new state is checked and reported here.
    const found = await read(desired, host);
    const remaining = remainingWith(found).filter((property) => property !== 'restart');
    if (remaining.length > 0) throw notConverged(remaining, found?.notInEffect);
    return { ...found, restart: differs('restart') };
  },

  remove: carryOut,

  async list(host) {
    const result = await querySystemd(
      ['list-unit-files', '--no-legend', '--full', '--type=service,socket,timer,path'],
      host,
    );
    // systemctl also exits non-zero when it has nothing to list, but then stderr is empty.
    if (result.exitCode !== 0 && result.stderr.trim() !== '') throw failure('failed', describeEnd('systemctl', result));
    const files = Array.from(result.stdout.matchAll(/^(\w\S*(?<!@)\.\w+) +(enabled|disabled)(?!\S)/gm));
    const units = new Map([
      ...files.map(([, unit = '', startup]) => [unit, startup] as const),
      ...(await listEnabledInstances(host)).map((unit) => [unit, 'enabled'] as const),
    ]);
    return Array.from(units, ([unit, startup]) => {
      const short = unit.replace(/\.service$/, '');
      return { name: unitOf(short) === unit ? short : unit, enabled: startup === 'enabled', startup };
    });
  },

  needsElevation: (_desired, host) => lacksRightsToSystemFile(host, OWN_UNITS),
};
