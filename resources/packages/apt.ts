import { z } from 'zod';
import type { Host } from '../kit/built-in';
import { readOnly } from '../kit/property';
import { runTool } from '../kit/tool';
import { definePackageManager, UNATTENDED } from './define-package-manager';

async function installed(names: readonly string[], host: Host) {
  const listing = await runTool('apt', ['list', '--installed', ...names], host, UNATTENDED);
  return Array.from(listing.matchAll(/^([^\s/]+)\/(\S*) (\S+) /gm), ([, packageName, source, version]) => ({
    _exist: true,
    packageName,
    version,
    source,
  }));
}

export const apt = definePackageManager({
  type: 'DSC.PackageManagement/Apt',
  description: 'Installs or removes a Debian package.',
  tags: ['Linux', 'apt', 'PackageManagement'],
  remarks: ['Every set calls `apt`, which needs root. It is never run through `sudo`.'],
  examples: [{ title: 'Install hello', properties: { packageName: 'hello' } }],
  tool: 'apt',
  needsRoot: true,
  moreProperties: () => ({ source: readOnly(z.string()).describe('The suites that the package comes from.') }),
  async get(packageName, host) {
    // The listing leaves out an architecture that follows the name.
    const found = (await installed([packageName], host)).find((each) => each.packageName === packageName.split(':')[0]);
    return { ...(found ?? { _exist: false, packageName, version: '', source: '' }), packageName };
  },
  set: (name, exists, host) => runTool('apt', [exists ? 'install' : 'remove', '-y', name], host, UNATTENDED),
  list: (host) => installed([], host),
});
