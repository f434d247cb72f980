import { runTool, tryTool } from '../kit/tool';
import { definePackageManager, UNATTENDED } from './define-package-manager';

const packagesIn = (listing: string) =>
  Array.from(listing.matchAll(/^(\S+) +(\S+)/gm), ([, packageName, version]) => ({
    packageName,
    version,
    _exist: true,
  }));

export const brew = definePackageManager({
  type: 'DSC.PackageManagement/Brew',
  description: 'Installs or removes a Homebrew package.',
  tags: ['macOS', 'brew', 'PackageManagement'],
  remarks: ['A change calls `brew`.'],
  examples: [{ title: 'Install jq', properties: { packageName: 'jq' } }],
  tool: 'brew',
  needsRoot: false,
  async get(packageName, host) {
    const { exitCode, stdout } = await tryTool('brew', ['list', packageName, '--versions'], host, UNATTENDED);
    const [found] = exitCode === 0 ? packagesIn(stdout) : [];
    return { packageName, version: found?.version ?? '', _exist: found !== undefined };
  },
  set: (name, exists, host) => runTool('brew', [exists ? 'install' : 'uninstall', name], host, UNATTENDED),
  exporting: { noun: 'Package', stage: 'software', createAnnotator: () => () => ({ leaveOut: ['version'] }) },
  list: async (host) => packagesIn(await runTool('brew', ['list', '--versions'], host, UNATTENDED)),
});
