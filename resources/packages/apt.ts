import { z } from 'zod';
import { exportRules } from '../kit/export-rules';
import { readOnly } from '../kit/property';
import { runTool } from '../kit/tool';
import { forgetListing, installed, installedAutomatically, listingWith } from './apt-listing';
import { definePackageManager, UNATTENDED } from './define-package-manager';

export const apt = definePackageManager({
  type: 'DSC.PackageManagement/Apt',
  description: 'Installs or removes a Debian package.',
  tags: ['Linux', 'apt', 'PackageManagement'],
  remarks: [
    'Every set calls `apt`, which needs root. It is never run through `sudo`.',
    'An export of the machine holds the packages that were installed by hand, without their versions.',
  ],
  examples: [{ title: 'Install hello', properties: { packageName: 'hello' } }],
  tool: 'apt',
  needsRoot: true,
  moreProperties: () => ({ source: readOnly(z.string()).describe('The suites that the package comes from.') }),
  async get(packageName, host) {
    // The listing leaves out an architecture that follows the name.
    const found = (await listingWith(packageName, host)).find((each) => each.packageName === packageName.split(':')[0]);
    return { ...(found ?? { _exist: false, packageName, version: '', source: '' }), packageName };
  },
  set: (name, exists, host) =>
    runTool('apt', [exists ? 'install' : 'remove', '-y', name], host, UNATTENDED).finally(() => forgetListing(host)),
  exporting: exportRules<{ packageName: string }>({
    noun: 'Package',
    stage: 'software',
    async noteTaker(host) {
      const automatic = await installedAutomatically(host);
      return ({ packageName = '' }) => ({ chosen: !automatic.has(packageName), leaveOut: ['version'] });
    },
  }),
  list: (host) => installed([], host),
});
