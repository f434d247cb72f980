import { z } from 'zod';
import { attributeProperties, occupantProperty } from '../disk/attributes';
import { diskExportRules } from '../disk/export-rules';
import { pathText } from '../disk/paths';
import { defineResource } from '../kit/define-resource';
import { key, option } from '../kit/property';
import type { Desired } from '../kit/provider';
import { localDirectories } from './local-directories';

const properties = () => ({
  path: key(pathText()).describe('Where the directory is. Missing folders above it are created.'),
  ...attributeProperties(),
  recurse: option(z.boolean().default(false)).describe('Lets `_exist: false` remove all that is inside it too.'),
  ...occupantProperty(),
});
export type DirectoryState = Desired<typeof properties>;

export const directory = defineResource({
  type: 'DscConsole/Directory',
  description: 'Keeps a directory, with its permissions and owner.',
  tags: ['directory', 'folder', 'disk'],
  remarks: [
    'The mode, owner and group are those of the directory itself, never of what is in it. A symbolic link to a directory counts as that directory, but a removal takes the link alone and follows no link.',
    'Export takes a `path`, and lists it and every directory within it.',
  ],
  examples: [
    { title: 'A private folder', properties: { path: 'demo/keys', mode: '0700' } },
    { title: 'No old cache', properties: { path: 'demo/cache', recurse: true, _exist: false } },
  ],
  properties,
  exportsWithin: true,
  exporting: diskExportRules,
  pathProperties: { target: 'path' },
  providers: [localDirectories],
});
