import { z } from 'zod';
import { refusal } from '#shared/problem/refusal';
import type { ItemEffect } from '#shared/run/change';
import { quotedList } from '#shared/text/words';
import { tryParseJson } from '#shared/value/json';
import { strictModel } from '#shared/value/model';
import { toMap } from '#shared/value/plain';
import { valueAt } from '#shared/value/value';
import type { AdjustedRevert, Host, ProposedRevert } from '../kit/built-in';
import { key } from '../kit/property';
import { runTool, tryTool } from '../kit/tool';
import { definePackageManager, existProperty, type Package, type Transaction } from './define-package-manager';

const TYPE = 'DSC.PackageManagement/Brew';

/** Turns off all that Homebrew does on the side, which no plan could show. */
const ONLY_AS_ASKED = {
  env: {
    NONINTERACTIVE: '1',
    HOMEBREW_NO_AUTO_UPDATE: '1',
    HOMEBREW_NO_AUTOREMOVE: '1',
    HOMEBREW_NO_INSTALL_CLEANUP: '1',
    HOMEBREW_NO_INSTALLED_DEPENDENTS_CHECK: '1',
  },
};

async function runBrew(args: readonly string[], host: Host): Promise<void> {
  await runTool('brew', args, host, ONLY_AS_ASKED);
}

/** Gives nothing if Homebrew cannot answer, as for a package whose tap only the installation will add. */
async function askBrew(args: readonly string[], host: Host): Promise<string | undefined> {
  const { exitCode, stdout } = await tryTool('brew', args, host, ONLY_AS_ASKED);
  return exitCode === 0 ? stdout : undefined;
}

const packagesIn = (listing = ''): Package[] =>
  Array.from(listing.matchAll(/^(\S+) +(\S+)/gm), ([, packageName = '', version]) => ({
    packageName,
    version,
    _exist: true,
  }));

const list = async (host: Host): Promise<Package[]> =>
  packagesIn(await runTool('brew', ['list', '--versions'], host, ONLY_AS_ASKED));

async function get({ packageName }: Package, host: Host): Promise<Package> {
  const [found] = packagesIn(await askBrew(['list', packageName, '--versions'], host));
  return { packageName, version: found?.version ?? '', _exist: found !== undefined };
}

/** The one version that Homebrew can install, written as `brew list` will write it. */
async function readOfferedVersion(name: string, host: Host): Promise<string | undefined> {
  const info = tryParseJson((await askBrew(['info', '--json=v2', name], host)) ?? '');
  const version = valueAt(info, ['formulae', 0, 'versions', 'stable']) ?? valueAt(info, ['casks', 0, 'version']);
  const revision = valueAt(info, ['formulae', 0, 'revision']);
  if (typeof version !== 'string') return undefined;
  return typeof revision === 'bigint' && revision > 0 ? `${version}_${revision}` : version;
}

/** Homebrew installs the dependencies that are missing, and may upgrade those that are outdated. */
async function planDependencies(name: string, host: Host): Promise<ItemEffect[]> {
  const answer = await askBrew(['deps', '--topological', name], host);
  if (answer === undefined) host.log('warn', `Homebrew cannot say yet what '${name}' depends on.`);
  const dependencies = answer?.match(/\S+/g) ?? [];
  if (dependencies.length === 0) return [];

  const withoutTap = (each: string): string => each.replace(/.*\//, '');
  const installed = new Map((await list(host)).map(({ packageName, version }) => [packageName, version]));
  const rows = ((await askBrew(['outdated', '--verbose'], host)) ?? '').matchAll(/^(\S+) \(.*\) (?:<|!=) (\S+)/gm);
  const upgrades = new Map(Array.from(rows, ([, each = '', version]) => [withoutTap(each), version]));
  return dependencies.flatMap((dependency): ItemEffect[] => {
    const item = { kind: 'item', noun: 'package', name: dependency } as const;
    const [before, after] = [installed, upgrades].map((versions) => versions.get(withoutTap(dependency)));
    if (before === undefined) return [{ ...item, action: 'create' }];
    return after === undefined ? [] : [{ ...item, action: 'update', before, after }];
  });
}

async function prepare(desired: Package, host: Host): Promise<Transaction> {
  const { packageName, version, _exist } = desired;
  // Homebrew itself refuses to remove a package that another needs.
  if (!_exist) return { items: [], run: () => runBrew(['uninstall', packageName], host) };

  const isInstalled = (await get(desired, host))._exist;
  const offered = version ? await readOfferedVersion(packageName, host) : undefined;
  if (version && offered !== version && (offered !== undefined || isInstalled)) {
    throw refusal(
      `Homebrew cannot install version ${version} of '${packageName}'${offered ? `: it has only ${offered}` : ''}.`,
      "Leave 'version' out, or name a versioned formula, such as 'node@22'.",
    );
  }
  return {
    items: await planDependencies(packageName, host),
    async run() {
      await runBrew([isInstalled ? 'upgrade' : 'install', packageName], host);
      // Until it is cleaned up, the old version is still listed as installed.
      if (isInstalled) await runBrew(['cleanup', packageName], host);
    },
  };
}

function revert({ properties, items, wasCreated, wasRemoved }: ProposedRevert): AdjustedRevert {
  if (!wasCreated && !wasRemoved) return { unrestorable: 'Homebrew cannot install an earlier version.' };
  const anyVersion = new Map([...properties].filter(([name]) => name !== 'version'));
  const namesOf = (action: ItemEffect['action']) =>
    items.filter((item) => item.action === action).map(({ name }) => name);
  const upgraded = namesOf('update');
  return {
    properties: anyVersion,
    later: namesOf('create')
      .toReversed()
      .map((packageName) => ({ type: TYPE, properties: toMap({ packageName, _exist: false }) })),
    unrestorable: upgraded.length > 0 ? `Homebrew cannot take back the upgrade of ${quotedList(upgraded)}.` : undefined,
  };
}

export const brew = definePackageManager({
  type: TYPE,
  description: 'Installs or removes a Homebrew package.',
  tags: ['macOS', 'brew', 'PackageManagement'],
  remarks: [
    'A plan names the dependencies that would be installed or upgraded. A set does not update Homebrew, upgrade dependents, clean up other packages or remove unused ones. A package that matches is left alone.',
    'Homebrew has one version of each package, so any other `version` is refused, and a revert cannot take back an upgrade.',
  ],
  examples: [{ title: 'Install jq', properties: { packageName: 'jq' } }],
  tool: 'brew',
  needsRoot: false,
  model: () =>
    strictModel({
      packageName: key(z.string().regex(/^[^-]/, "must not be empty or start with '-'")).describe('The package.'),
      version: z.string().optional().describe('The exact version. Without one, any will do.'),
      _exist: existProperty(),
    }),
  get,
  prepare,
  revert,
  exporting: { noun: 'Package', stage: 'software', createAnnotator: () => () => ({ leaveOut: ['version'] }) },
  list,
});
