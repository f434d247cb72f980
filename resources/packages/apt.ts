import { z } from 'zod';
import { refusal } from '#shared/problem/refusal';
import { exportRules, type Host } from '../kit/built-in';
import { readOnly } from '../kit/property';
import { runTool } from '../kit/tool';
import { forgetListing, installed, installedAutomatically, listingWith } from './apt-listing';
import { definePackageManager, UNATTENDED } from './define-package-manager';

/** Finds an installed package. The listing omits the `:architecture` suffix of the name. */
const find = async (name: string, host: Host) =>
  (await listingWith(name, host)).find(({ packageName }) => packageName === name.split(':')[0]);

export const apt = definePackageManager({
  type: 'DSC.PackageManagement/Apt',
  description: 'Installs or removes a Debian package.',
  tags: ['Linux', 'apt', 'PackageManagement'],
  remarks: [
    'A change calls `apt`, which needs root. It is never run through `sudo`.',
    'An export of the machine holds the packages that were installed by hand, without their versions.',
  ],
  examples: [{ title: 'Install hello', properties: { packageName: 'hello' } }],
  tool: 'apt',
  needsRoot: true,
  moreProperties: () => ({ source: readOnly(z.string()).describe('The suites that the package comes from.') }),
  async get(packageName, host) {
    return {
      ...((await find(packageName, host)) ?? { _exist: false, packageName, version: '', source: '' }),
      packageName,
    };
  },
  async set(name, exists, host) {
    // apt reads a trailing + or - as install or remove, whatever the command. But g++ is a real package name.
    if (exists && name.endsWith('-')) throw refusal(`Cannot install '${name}': apt takes a last '-' to mean "remove".`);
    if (!exists && name.endsWith('+') && !(await find(name, host))) return;
    await runTool('apt', [exists ? 'install' : 'remove', '-y', name], host, UNATTENDED).finally(() =>
      forgetListing(host),
    );
  },
  exporting: exportRules<{ packageName: string }>({
    noun: 'Package',
    stage: 'software',
    async createAnnotator(host) {
      const automatic = await installedAutomatically(host);
      return ({ packageName = '' }) => ({ chosen: !automatic.has(packageName), leaveOut: ['version'] });
    },
  }),
  list: (host) => installed([], host),
});
