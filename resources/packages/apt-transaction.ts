import { refusal } from '#shared/problem/refusal';
import type { ItemEffect } from '#shared/run/change';
import { quotedList } from '#shared/text/words';
import type { Host } from '../kit/built-in';
import { runTool } from '../kit/tool';
import type { AptInput, CompanionChange } from './apt';
import {
  findInstalled,
  isVirtual,
  readDatabase,
  readOffers,
  readProviders,
  withoutArchitecture,
  type AptDatabase,
  type InstalledPackage,
} from './apt-database';
import {
  nameIn,
  removalsIn,
  runAptGet,
  simulate,
  type AptRequest,
  type PackageChange,
  type Simulation,
  type Solution,
} from './apt-get';
import type { Transaction } from './define-package-manager';

/** The nouns of the plan's items. The history stores them, and a revert goes by them. */
export const NOUNS = {
  package: 'package',
  automatic: 'automatic package',
  provider: 'providing package',
  /** The instance's own package, which was installed as a dependency, loses that mark as it is removed. */
  mark: 'automatic mark of',
  unfinished: 'unfinished package',
} as const;

/** The entries of `alongWith` that can still be carried out, each with a version that apt has. */
async function dueCompanions(
  { alongWith = [] }: AptInput,
  database: AptDatabase,
  host: Host,
): Promise<CompanionChange[]> {
  const wanted = alongWith.filter(({ to }) => to !== undefined).map(({ packageName }) => packageName);
  const offers = wanted.length > 0 ? await readOffers(wanted, host) : undefined;
  const warn = (text: string): [] => (host.log('warn', text), []);
  return alongWith.flatMap((change) => {
    const { from, to } = change;
    const id = database.idOf(change.packageName);
    const installed = database.packages.get(id);
    if (installed?.version === to) return [];
    const isWantedNow = to === undefined && !installed?.isAutomatic;
    if (installed?.version !== from || installed?.isHeld || isWantedNow) {
      return warn(`The package '${id}' has been changed, held or marked since, so it is left as it is.`);
    }
    const offer = offers?.get(id);
    if (to === undefined || offer?.versions.includes(to)) return { ...change, packageName: id };
    const gone = `Version ${to} of '${id}' is no longer available`;
    if (installed || offer?.candidate === undefined) return warn(`${gone}, so it is left as it is.`);
    warn(`${gone}, so ${offer.candidate} is installed.`);
    return { ...change, packageName: id, to: offer.candidate };
  });
}

function requestFor(
  desired: AptInput,
  installed: InstalledPackage | undefined,
  companions: readonly CompanionChange[],
): AptRequest {
  const id = installed?.id ?? desired.packageName;
  const install = companions.flatMap(({ packageName, to }) => (to === undefined ? [] : `${packageName}=${to}`));
  const remove = companions.filter(({ to }) => to === undefined).map(({ packageName }) => packageName);
  const flags = desired.alongWith ? ['--no-install-recommends'] : [];
  if (!desired._exist) return { install, remove: [id, ...remove], flags };

  // A package that was fully unpacked only needs to be configured, in the version that it has.
  const needsUnpacking = installed?.status === 'half-installed';
  const version = desired.version || (needsUnpacking ? undefined : installed?.version);
  const isListed = version === undefined && install.map(nameIn).includes(id);
  return {
    install: isListed ? install : [...install, version === undefined ? id : `${id}=${version}`],
    remove,
    flags: needsUnpacking ? [...flags, '--reinstall'] : flags,
  };
}

/** Simulates a request that may remove only what it lists. A companion that another package needs stays. */
async function simulateStrictly(request: AptRequest, optional: readonly string[], host: Host): Promise<Simulation> {
  const othersIn = ({ solution }: Simulation): string[] =>
    removalsIn(solution).filter((id) => !request.remove.includes(id));
  const without = (ids: readonly string[]): AptRequest => ({
    ...request,
    remove: request.remove.filter((id) => !ids.includes(id)),
  });
  let simulation = await simulate(request, host);
  if (othersIn(simulation).length > 0 && optional.length > 0) {
    const { solution } = await simulate(
      { ...without(optional), flags: [...request.flags, '-o', 'APT::Get::AutomaticRemove=true'] },
      host,
    );
    const needed = optional.filter((id) => !removalsIn(solution).includes(id));
    if (needed.length > 0) host.log('warn', `While other packages need ${quotedList(needed)}, that is not removed.`);
    simulation = await simulate(without(needed), host);
  }
  const others = othersIn(simulation);
  if (others.length === 0) return simulation;
  throw refusal(
    `apt would also remove ${quotedList(others)}, which 'alongWith' does not list.`,
    'Remove that first, if it is to go.',
  );
}

/** The id of the package that the solution installs for the name. Refuses one that apt has read as something else. */
async function findTarget(
  { packageName, version }: AptInput,
  solution: Solution,
  database: AptDatabase,
  host: Host,
): Promise<string | undefined> {
  const id = database.idOf(packageName);
  const installs = [...solution.keys()].filter((each) => solution.get(each)?.to !== undefined);
  const target = installs.includes(id) ? id : installs.find((each) => withoutArchitecture(each) === packageName);
  if (target !== undefined) {
    const { to } = solution.get(target) ?? {};
    if (!version || to === version) return target;
    throw refusal(
      `apt would install version ${to} of '${packageName}', not '${version}'.`,
      'Give the version in full.',
    );
  }
  if (!(await isVirtual(id, host)))
    throw refusal(`apt would install no package that is named exactly '${packageName}'.`);
  if (!version) return undefined;
  throw refusal(`'${packageName}' is a virtual package, so it has no version.`, 'Name the package that provides it.');
}

function itemFor(name: string, { from, to }: PackageChange, database: AptDatabase): ItemEffect {
  const installed = database.packages.get(name);
  const item = { kind: 'item', noun: NOUNS.package, name, before: from, after: to } as const;
  if (!installed) return { ...item, action: 'create' };
  if (to === undefined)
    return { ...item, action: 'delete', noun: installed.isAutomatic ? NOUNS.automatic : NOUNS.package };
  if (installed.isConfigured) return { ...item, action: 'update' };
  return { ...item, action: 'update', noun: NOUNS.unfinished, before: installed.status };
}

/** What the states of the instance's own package do not tell. */
function ownItems(
  { _exist }: AptInput,
  installed: InstalledPackage | undefined,
  solution: Solution,
  database: AptDatabase,
): ItemEffect[] {
  if (!installed) return [];
  const { id, isAutomatic, isConfigured } = installed;
  if (_exist) return isConfigured ? [] : [itemFor(id, solution.get(id) ?? {}, database)];
  return isAutomatic ? [{ kind: 'item', action: 'delete', noun: NOUNS.mark, name: id }] : [];
}

/** apt marks every package that it is given by name as installed by hand. This puts the marks back. */
async function markAutomatic(ids: readonly string[], host: Host): Promise<void> {
  const { packages } = await readDatabase(host);
  const unmarked = ids.filter((id) => packages.get(id)?.isAutomatic === false);
  if (unmarked.length > 0) await runTool('apt-mark', ['auto', '--', ...unmarked], host);
}

/** Asks apt what the change would do. */
export async function prepareTransaction(desired: AptInput, host: Host): Promise<Transaction> {
  const { packageName, alongWith, _exist } = desired;
  const database = await readDatabase(host);
  const installed = await findInstalled(packageName, database, host);
  if (installed?.isHeld) {
    throw refusal(
      `The package '${installed.id}' is held at version ${installed.version}.`,
      `If it is meant to change, run 'apt-mark unhold ${installed.id}' first.`,
    );
  }
  if (_exist && packageName.endsWith('-'))
    throw refusal(`Cannot install '${packageName}': apt takes a last '-' to mean "remove".`);

  const companions = await dueCompanions(desired, database, host);
  const removals = companions.filter(({ to }) => to === undefined);
  const asked = requestFor(desired, installed, companions);
  const simulation = alongWith
    ? await simulateStrictly(
        asked,
        removals.map((each) => each.packageName),
        host,
      )
    : await simulate(asked, host);
  const { request, solution } = simulation;

  const target = _exist ? await findTarget(desired, solution, database, host) : installed?.id;
  const providers = target === undefined ? await readProviders(packageName, host) : [];
  const provider = providers.find((id) => solution.get(id)?.to !== undefined);
  // A removal that must wait is listed too: an earlier instance may be about to remove the package that needs it.
  const others = new Map<string, PackageChange>([
    ...removals.map((each) => [each.packageName, each] as const),
    ...solution,
  ]);
  const items = [...others]
    .filter(([id]) => id !== target)
    .map(([id, change]) => itemFor(id, change, database))
    .map((item) => (item.name === provider && item.action === 'create' ? { ...item, noun: NOUNS.provider } : item));

  const addedDependencies = request.install.filter((each) => !asked.install.includes(each)).map(nameIn);
  const automatic = [
    ...addedDependencies.filter((id) => !database.packages.has(id)),
    ...[...solution.keys()].filter((id) => database.packages.get(id)?.isAutomatic),
    ...companions.filter((each) => each.automatic).map((each) => each.packageName),
  ];
  return {
    items: [...ownItems(desired, installed, solution, database), ...items],
    version: solution.get(target ?? provider ?? '')?.to,
    async run() {
      await runAptGet(simulation, host);
      await markAutomatic(automatic, host);
    },
  };
}
