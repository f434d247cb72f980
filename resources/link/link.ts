import { occupantProperty, ownerProperties } from '../disk/attributes';
import { diskExportRules } from '../disk/export-rules';
import { pathText } from '../disk/paths';
import { defineResource } from '../kit/define-resource';
import { key } from '../kit/property';
import type { Desired } from '../kit/provider';
import { localLinks } from './local-links';

const properties = () => ({
  path: key(pathText()).describe('Where the link is. Missing folders above it are created.'),
  target: pathText()
    .optional()
    .describe("What it points at, which need not exist. A relative target starts at the link's own folder."),
  ...ownerProperties(),
  ...occupantProperty(),
});
export type LinkState = Desired<typeof properties>;

export const link = defineResource({
  type: 'DscConsole/Link',
  description: 'Keeps a symbolic link pointing at its target.',
  tags: ['link', 'symlink', 'disk'],
  remarks: [
    'A link gets its new target in one step, so the path never goes missing. The owner and group are those of the link itself. A link has no mode of its own.',
    'Export takes a `path`, and lists every link within it.',
  ],
  examples: [{ title: 'The current release', properties: { path: 'demo/current', target: 'releases/2.4' } }],
  properties,
  exportsWithin: true,
  exporting: diskExportRules,
  pathProperties: { target: 'path' },
  providers: [localLinks],
});
