// Runs apt-get. A simulation and the real run take the same arguments, so they come to the same solution.
import { linesOf } from '#platform/output';
import { refusal } from '#shared/problem/refusal';
import type { Host } from '../kit/built-in';
import { describeEnd, IN_ENGLISH, runTool, tryTool } from '../kit/tool';
import { NO_REGEX, READ_ONLY } from './apt-database';

const UNATTENDED = {
  env: { NONINTERACTIVE: '1', DEBIAN_FRONTEND: 'noninteractive', UCF_FORCE_CONFFOLD: '1' },
};
const LOCK_WAIT_SECONDS = 120;

const settings = (...each: string[]): string[] => each.flatMap((setting) => ['-o', setting]);

/** Any of these in the machine's own settings would let apt do more than was asked for. */
const TURNED_OFF = [
  'AutomaticRemove',
  'AutoRemove',
  'Purge',
  'force-yes',
  'allow-change-held-packages',
  'allow-remove-essential',
];
const INSTALL = [
  'install',
  '--yes',
  '--allow-downgrades',
  ...NO_REGEX,
  ...settings(...TURNED_OFF.map((name) => `APT::Get::${name}=false`)),
];
// With `--force-confdef`, a changed file is kept even where the machine's settings say `--force-confnew`.
const KEEP_CONFIGURATION = settings('DPkg::Options::=--force-confdef', 'DPkg::Options::=--force-confold');

export interface AptRequest {
  /** Each is `name` or `name=version`. */
  readonly install: readonly string[];
  readonly remove: readonly string[];
  readonly flags: readonly string[];
}

/** What happens to one package. It is new without `from`, and removed without `to`. */
export interface PackageChange {
  readonly from?: string;
  readonly to?: string;
}

/** By id. */
export type Solution = ReadonlyMap<string, PackageChange>;

export interface Simulation {
  readonly request: AptRequest;
  readonly solution: Solution;
}

export const nameIn = (operand: string): string => operand.replace(/=.*/, '');

const argumentsOf = ({ install, remove, flags }: AptRequest, more: readonly string[]): string[] => [
  ...INSTALL,
  ...flags,
  ...more,
  '--',
  ...install,
  // `name-` would install a package that really has that name. After an architecture, the sign can only mean "remove".
  ...remove.map((id) => (id.includes(':') ? `${id}-` : `${id}:native-`)),
];

function parseSimulation(output: string): Solution {
  const solution = new Map<string, PackageChange>();
  for (const [, verb, id = '', from, to] of output.matchAll(
    /^(Inst|Conf|Remv|Purg) (\S+)(?: \[(\S+)\])?(?: \((\S+))?/gm,
  )) {
    const earlier = solution.get(id);
    // apt also finishes any package that an earlier run left unconfigured.
    if (verb === 'Conf') solution.set(id, earlier ?? { from: to, to });
    else solution.set(id, { from: earlier?.from ?? from, to: verb === 'Inst' ? to : undefined });
  }
  return solution;
}

/** apt gives the details of a failure on stdout: unmet dependencies, held packages, or a choice of providers. */
const detailsIn = (stdout: string): string[] =>
  linesOf(
    /^(?:The following (?:packages have unmet|held)|Package \S+ is a virtual).*\n(?: .*\n)*/m.exec(stdout)?.[0] ?? '',
  );

/** The exact versions of dependencies that apt reports as unmet, each as `name=version`. */
const unmetVersionsIn = (stdout: string): string[] =>
  Array.from(
    stdout.matchAll(/Depends: (\S+) \(= (\S+)\) but \S+ is to be installed/g),
    ([, id, version]) => `${id}=${version}`,
  );

/**
 * Asks apt what a request would do. apt tries only the newest version of a dependency, so one that is needed in an
 * older version is added to the request.
 */
export async function simulate(request: AptRequest, host: Host): Promise<Simulation> {
  const result = await tryTool('apt-get', argumentsOf(request, ['--simulate', ...READ_ONLY]), host, IN_ENGLISH);
  if (result.exitCode === 0) return { request, solution: parseSimulation(result.stdout) };

  const named = request.install.map(nameIn);
  const pins = unmetVersionsIn(result.stdout).filter((pin) => !named.includes(nameIn(pin)));
  if (pins.length > 0) return simulate({ ...request, install: [...request.install, ...pins] }, host);
  const isUnknown = /Unable to locate|was not found/.test(result.stderr);
  throw refusal(
    [describeEnd('apt-get', result), ...detailsIn(result.stdout)].join('\n'),
    isUnknown ? "If the package lists are out of date, run 'apt-get update' first." : undefined,
  );
}

export const removalsIn = (solution: Solution): string[] =>
  [...solution].filter(([, { to }]) => to === undefined).map(([id]) => id);

export async function runAptGet({ request, solution }: Simulation, host: Host): Promise<void> {
  const guard = removalsIn(solution).length === 0 ? ['--no-remove'] : [];
  const more = [...guard, ...KEEP_CONFIGURATION, ...settings(`DPkg::Lock::Timeout=${LOCK_WAIT_SECONDS}`)];
  await runTool('apt-get', argumentsOf(request, more), host, UNATTENDED);
}
