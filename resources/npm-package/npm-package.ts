import { z } from 'zod';
import { withEntry } from '#shared/value/value';
import { pathText, withAbsolutePath } from '../disk/paths';
import { exportRules } from '../kit/built-in';
import { defineResource } from '../kit/define-resource';
import { effectProperty, key, option, readOnly } from '../kit/property';
import type { Desired } from '../kit/provider';
import { globalPackages } from './global-packages';

const COMES_WITH_NODE = ['npm', 'corepack'];

const properties = () => ({
  name: key(
    z.string().regex(/^(?:@\w[\w.~-]*\/)?\w[\w.~-]*$/, "must be the name of a package, such as 'pm2' or '@scope/tool'"),
  ).describe('The package.'),
  version: z
    .string()
    .regex(/^\d+\.\d+\.\d+(?:[-+][\w.+-]+)?$/, "must be an exact version, such as '5.4.2'")
    .optional()
    .describe('The exact version. Without one, any will do, and a new package gets the latest.'),
  source: option(pathText().optional()).describe('A tarball or a folder to install from, in place of the registry.'),
  linkedTo: readOnly(z.string()).describe('The folder that it was installed from, to which it is only a link.'),
  ...effectProperty(),
});
export type NpmPackageState = Desired<typeof properties>;

export const npmPackage = defineResource({
  type: 'DscConsole/NpmPackage',
  description: 'Installs or removes a global npm package.',
  tags: ['npm', 'node', 'PackageManagement'],
  remarks: [
    "It uses the `npm` on `PATH`, with that program's own prefix, registry and credentials. A what-if does not ask the registry whether the package is there. It does not work under a system root.",
    'A test fails if a command of the package is missing, and a set then runs `npm rebuild`. A package that was a link to a folder comes back as that link in a revert.',
    'An export of the machine leaves out `npm` and `corepack`, which come with Node.js.',
  ],
  examples: [{ title: 'No old task runner', properties: { name: 'grunt-cli', _exist: false } }],
  properties,
  exporting: exportRules<NpmPackageState>({
    noun: 'npm package',
    stage: 'software',
    createAnnotator:
      () =>
      ({ name = '' }) => ({ chosen: !COMES_WITH_NODE.includes(name) }),
  }),
  revert(proposed) {
    const folder = proposed.before.get('linkedTo');
    if (folder !== undefined) return { properties: withEntry(proposed.properties, 'source', folder) };
    // Cannot revert: `source` has only the new version, and the registry's package of that name may be unrelated.
    if (proposed.restored.includes('version') && !proposed.wasRemoved && proposed.properties.has('source')) {
      return { unrestorable: "It was replaced from a 'source', and where the earlier version came from is not known." };
    }
    return { properties: withAbsolutePath(proposed, 'source') };
  },
  providers: [globalPackages],
});
