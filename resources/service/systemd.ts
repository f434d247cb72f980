import { readdir } from 'node:fs/promises';
import { failure } from '#shared/problem/failure';
import { unlessMissing } from '#shared/problem/file-error';
import { refusal } from '#shared/problem/refusal';
import { lacksRightsToSystemFile, onlyOnLinux, systemFile } from '../disk/system-file';
import type { Host } from '../kit/built-in';
import type { Actual, Difference, ProgramProvider } from '../kit/provider';
import { systemRootOf } from '../kit/system-root';
import { describeEnd, IN_ENGLISH, runTool, tryTool, whyMissing } from '../kit/tool';
import type { ServiceState } from './service';

const OWN_UNITS = '/etc/systemd/system';
const HAS_ENDING = /\.(?:service|socket|timer|path|target|mount|automount|swap|slice)$/;
const TEMPLATE_INSTANCE = /@.+\.(?:service|socket|timer|path)$/;
const NO_SUCH_UNIT = /^not-found$|No such file or directory/;
const RUNNING = ['active', 'activating', 'reloading', 'refreshing'];

const whyNoSystemd = onlyOnLinux(
  'the units of systemd',
  "Microsoft's resource for Windows services is used if installed.",
);

function argumentsFor(words: readonly string[], host: Host): string[] {
  const root = systemRootOf(host);
  return [...(root === undefined ? [] : [`--root=${root}`]), ...words];
}

const unitOf = (name: string): string => (HAS_ENDING.test(name) ? name : `${name}.service`);
const querySystemd = (words: readonly string[], host: Host) =>
  tryTool('systemctl', argumentsFor(words, host), host, IN_ENGLISH);

async function runSystemctl(verb: string, name: string, host: Host): Promise<void> {
  await runTool('systemctl', argumentsFor([verb, unitOf(name), '--no-ask-password'], host), host, IN_ENGLISH);
}

/** The result of `systemctl is-enabled`. Undefined if there is no such unit. */
async function readStartup(name: string, host: Host): Promise<string | undefined> {
  const result = await querySystemd(['is-enabled', unitOf(name)], host);
  const word = result.stdout.trim();
  if (NO_SUCH_UNIT.test(word || result.stderr)) return undefined;
  if (word === '') throw failure('failed', describeEnd('systemctl', result));
  return word;
}

/** Whether the unit is running. Undefined if systemd is not running, as in an image or a container. */
async function readActivity(name: string, host: Host): Promise<ServiceState['state']> {
  if (systemRootOf(host) !== undefined) return undefined;
  const word = (await querySystemd(['is-active', unitOf(name)], host)).stdout.trim();
  if (word === '') return undefined;
  return RUNNING.includes(word) ? 'running' : 'stopped';
}

function refuseState(name: string, host: Host): never {
  const root = systemRootOf(host);
  const cause = root === undefined ? 'systemd is not running' : `nothing runs under the system root '${root}'`;
  throw refusal(`Cannot start, stop or look at the service '${name}': ${cause}.`, "Leave 'state' out.");
}

function checkChange({ desired: { name, enabled, state }, actual, differs }: Difference<ServiceState>): void {
  if (!actual) throw refusal(`There is no unit '${unitOf(name)}'.`, 'Install its package or its unit file first.');
  const isEnabling = differs('enabled') && enabled;
  if (actual.startup?.startsWith('masked') && (isEnabling || state === 'running')) {
    throw refusal(`The unit '${unitOf(name)}' is masked.`, "If it is meant to run, use 'systemctl unmask' first.");
  }
  if (isEnabling && ['static', 'generated', 'transient'].includes(actual.startup ?? '')) {
    throw refusal(`The unit '${unitOf(name)}' is ${actual.startup}, so it cannot be enabled.`, "Leave 'enabled' out.");
  }
}

async function launch(verb: 'start' | 'restart', name: string, host: Host): Promise<void> {
  const { stdout } = await querySystemd(['show', unitOf(name), '--property=NeedDaemonReload'], host);
  if (stdout.trim() === 'NeedDaemonReload=yes') await runTool('systemctl', ['daemon-reload'], host);
  await runSystemctl(verb, name, host);
}

async function read({ name, state: wanted, restart, _exist }: ServiceState, host: Host) {
  const [startup, state] = await Promise.all([readStartup(name, host), readActivity(name, host)]);
  if (wanted !== undefined && state === undefined) refuseState(name, host);
  const enabled = startup === 'enabled' || startup === 'alias';
  if (startup === undefined || (_exist === false && !enabled && state !== 'running')) return undefined;
  return { enabled, state, startup, restart: restart === undefined ? undefined : false };
}

/** Lists enabled template instances, such as getty@tty1, by their links: they have no unit file of their own. */
async function listEnabledInstances(host: Host): Promise<string[]> {
  const namesIn = async (path: string) => (await unlessMissing(readdir(await systemFile(host, path)))) ?? [];
  const folders = (await namesIn(OWN_UNITS)).filter((name) => /\.(?:wants|requires)$/.test(name));
  const links = await Promise.all(folders.map((name) => namesIn(`${OWN_UNITS}/${name}`)));
  return links.flat().filter((name) => TEMPLATE_INSTANCE.test(name));
}

export const systemd: ProgramProvider<ServiceState> = {
  whyUnavailable: async (host) => whyNoSystemd() ?? (await whyMissing('systemctl', host)),
  read,

  plan(difference) {
    const { desired, differs } = difference;
    if (desired._exist !== false) checkChange(difference);
    return Promise.resolve(
      differs('enabled') ? { state: { startup: desired.enabled ? 'enabled' : 'disabled' } } : undefined,
    );
  },

  async write({ desired, differs }, host): Promise<Actual<ServiceState> | undefined> {
    const { name, enabled, state } = desired;
    if (differs('enabled')) await runSystemctl(enabled ? 'enable' : 'disable', name, host);
    if (differs('state')) await (state === 'running' ? launch('start', name, host) : runSystemctl('stop', name, host));
    if (differs('restart')) await launch('restart', name, host);
    // A second read cannot tell that a restart happened, so the new state is reported here.
    return desired.restart ? { ...(await read(desired, host)), restart: differs('restart') } : undefined;
  },

  async remove({ desired: { name }, actual }, host) {
    if (actual?.state === 'running') await runSystemctl('stop', name, host);
    if (actual?.enabled) await runSystemctl('disable', name, host);
  },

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
