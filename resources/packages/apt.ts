import { z } from 'zod';
import { withFileLock } from '#platform/files/file-lock';
import { attempt } from '#shared/problem/refusal';
import type { ItemEffect } from '#shared/run/change';
import { strictModel } from '#shared/value/model';
import { toMap } from '#shared/value/plain';
import { exportRules, type AdjustedRevert, type Host, type ProposedRevert } from '../kit/built-in';
import { key, option, readOnly } from '../kit/property';
import {
  findInstalled,
  findProvider,
  locateStatusFile,
  readDatabase,
  withoutArchitecture,
  type AptDatabase,
  type InstalledPackage,
} from './apt-database';
import { NOUNS, prepareTransaction } from './apt-transaction';
import { definePackageManager, existProperty } from './define-package-manager';

const packageName = () =>
  z
    .string()
    .regex(
      /^[A-Za-z\d][\w+.-]*(?::[a-z\d-]+)?$/,
      "must be the name of one package, such as 'curl' or 'libc6:i386', with no pattern, version, suite or path",
    );
const versionText = () => z.string().regex(/^[^\s/=]*$/, "must be a version, such as '1:2.39.5-1'");

const companion = () =>
  strictModel({
    packageName: packageName().describe('The package.'),
    from: versionText().optional().describe('The version that it must have now. Without one, it must be absent.'),
    to: versionText()
      .optional()
      .describe('The version to install. Without one, it is removed if it is an unused dependency.'),
    automatic: z.boolean().optional().describe('Marks it as installed as a dependency.'),
  });
export type CompanionChange = z.output<ReturnType<typeof companion>>;

const model = () =>
  strictModel({
    packageName: key(packageName()).describe("The package, perhaps with an architecture, as in 'libc6:i386'."),
    version: versionText().optional().describe('The exact version, with its epoch. Without one, any will do.'),
    source: readOnly(z.string()).describe('The suites that the package comes from.'),
    alongWith: option(z.array(companion()).optional()).describe(
      'Changes to make in the same run of apt, if the package itself has to change. Nothing else may then be removed. A revert uses this.',
    ),
    _exist: existProperty(),
  });
export type AptInput = z.output<ReturnType<typeof model>>;

async function stateOf(name: string, found: InstalledPackage | undefined, database: AptDatabase) {
  if (!found) return { _exist: false, packageName: name, version: '', source: '' };
  const source = (await database.readSources()).get(found.id) ?? '';
  return { _exist: true, packageName: name, version: found.version, source };
}

/** A half-installed package is neither present nor absent, so it is reported as whichever is not desired. */
async function get({ packageName: name, _exist }: AptInput, host: Host) {
  const database = await readDatabase(host);
  const installed = await findInstalled(name, database, host);
  if (!_exist) return stateOf(name, installed, database);
  const found = installed ?? (await findProvider(name, database, host));
  return stateOf(name, found?.isConfigured ? found : undefined, database);
}

const reversed = ({ noun, name, before, after }: ItemEffect): CompanionChange => ({
  packageName: name,
  from: after,
  to: before,
  automatic: noun === NOUNS.automatic || undefined,
});

/** One run of apt takes everything back, since packages that depend on each other's versions cannot go one by one. */
function revert({ properties, before, items, wasCreated, wasRemoved }: ProposedRevert): AdjustedRevert {
  const withNoun = (...nouns: string[]) => items.filter(({ noun }) => nouns.includes(noun));
  const alongWith = withNoun(NOUNS.package, NOUNS.automatic).map(reversed);
  const [name, version] = [properties.get('packageName'), before.get('version')];
  if (typeof name !== 'string' || typeof version !== 'string') return { properties };

  if (wasRemoved) {
    // The version is not demanded, so that the package comes back even if its source has replaced that version.
    const own = { packageName: name, to: version, automatic: withNoun(NOUNS.mark).length > 0 || undefined };
    return { properties: toMap({ packageName: name, _exist: true, alongWith: [own, ...alongWith] }) };
  }
  if (!wasCreated) return { properties: toMap({ packageName: name, version, alongWith }) };
  if (withNoun(NOUNS.unfinished).some((item) => withoutArchitecture(item.name) === withoutArchitecture(name))) {
    return { unrestorable: 'The package was partly installed before the run, so it stays.' };
  }
  const [provider] = withNoun(NOUNS.provider);
  return { properties: toMap({ packageName: provider?.name ?? name, _exist: false, alongWith }) };
}

export const apt = definePackageManager({
  type: 'DSC.PackageManagement/Apt',
  description: 'Installs or removes a Debian package.',
  tags: ['Linux', 'apt', 'PackageManagement'],
  remarks: [
    'A plan asks `apt-get --simulate`, which needs no rights, and names every other package that would be installed, upgraded, downgraded or removed. A set asks again, and stops if it would now change or remove a package that the plan did not name. It needs root, and is never run through `sudo`.',
    "A package that matches is left alone, and one that is held is never changed. A configuration file that you have changed is kept. Whatever apt's settings say, nothing is purged and unused packages are not removed. The package lists are not updated: use a Command for `apt-get update`.",
    'A virtual name is present when a package that provides it is installed, and a set installs the provider if there is only one. `_exist: false` goes by real names only, so it never removes a provider.',
    'A package that is only partly installed matches neither value of `_exist`, and a set finishes or removes it. One that has left only its configuration files is absent.',
    'A revert puts back the earlier versions while a source still has them, reinstalls what was removed, and removes the dependencies that came with the package unless something needs them now.',
    'An export of the machine holds the packages that were installed by hand, without their versions.',
  ],
  examples: [{ title: 'Install hello', properties: { packageName: 'hello' } }],
  tool: 'apt',
  needsRoot: true,
  model,
  get,
  prepare: prepareTransaction,
  namedRemovals: ({ alongWith = [] }) =>
    alongWith
      .filter(({ to }) => to === undefined)
      .map(({ packageName: name, from }) => ({
        kind: 'item',
        action: 'delete',
        noun: NOUNS.automatic,
        name,
        before: from,
      })),
  async withLock(host, work) {
    const path = await locateStatusFile(host);
    return attempt(`change '${path}'`, () => withFileLock(path, host, work));
  },
  revert,
  exporting: exportRules<{ packageName: string }>({
    noun: 'Package',
    stage: 'software',
    async createAnnotator(host) {
      const { packages } = await readDatabase(host);
      return ({ packageName: id = '' }) => ({ chosen: !packages.get(id)?.isAutomatic, leaveOut: ['version'] });
    },
  }),
  async list(host) {
    const database = await readDatabase(host);
    const configured = [...database.packages.values()].filter(({ isConfigured }) => isConfigured);
    return Promise.all(configured.map((each) => stateOf(each.id, each, database)));
  },
});
