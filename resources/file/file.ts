import { z } from 'zod';
import { ENCODINGS } from '#shared/text/encoding';
import { attributeProperties, occupantProperty } from '../disk/attributes';
import { diskExportRules } from '../disk/export-rules';
import { pathText } from '../disk/paths';
import { defineResource } from '../kit/define-resource';
import { key, mayBeSecret } from '../kit/property';
import type { Actual, Desired } from '../kit/provider';
import { LINE_END_NAMES, withLineEnds } from './line-ends';
import { localFiles } from './local-files';

const properties = () => ({
  path: key(pathText()).describe('Where the file is. Missing folders above it are created.'),
  content: mayBeSecret(z.string()).optional().describe('The whole text of the file.'),
  source: pathText().optional().describe('A file to copy, in place of content. It may be binary, and of any size.'),
  sha256: z
    .string()
    .regex(/^[0-9a-fA-F]{64}$/, 'must be 64 hexadecimal digits')
    .toLowerCase()
    .optional()
    .describe('The hash of the right bytes. If the file has it, content and source are not looked at.'),
  eol: z.enum(LINE_END_NAMES).optional().describe('The line ends. When omitted, text is written as it is given.'),
  encoding: z.enum(ENCODINGS).optional().describe('When omitted, a file keeps its encoding and a new one is UTF-8.'),
  ...attributeProperties(),
  ...occupantProperty(),
});
export type FileState = Desired<typeof properties>;

const unlessHashIsRight =
  (same: (desired: FileState, actual: Actual<FileState>) => boolean) =>
  (desired: FileState, actual: Actual<FileState>) =>
    (desired.sha256 !== undefined && desired.sha256 === actual.sha256) || same(desired, actual);

export const file = defineResource({
  type: 'DscConsole/File',
  description: 'Keeps the content, permissions and owner of a file.',
  tags: ['file', 'disk'],
  remarks: [
    'The mode, owner, group and encoding stay unless they are given, and a new copy starts with the mode of its source.',
    'A symbolic link at the path stays, and the file that it points at is managed. `_exist: false` removes the link alone.',
    'A state has `sha256` in place of `content` when the file is binary, mixes encodings or is larger than 1 MiB, or is copied from or to a file that not everyone may read. It has neither when only the mode, owner or group is managed.',
    'Export takes a `path`, and lists every file within it.',
  ],
  examples: [
    { title: 'A greeting', properties: { path: 'demo/motd', content: 'Welcome.\n', mode: '0640' } },
    {
      title: 'A script for Windows',
      properties: { path: 'demo/start.cmd', content: '@echo off\nstart app\n', eol: 'CRLF' },
    },
  ],
  properties,
  validate: ({ content, source }) =>
    content !== undefined && source !== undefined ? "Give either 'content' or 'source', not both." : undefined,
  same: {
    content: unlessHashIsRight(
      ({ content = '', eol }, actual) =>
        actual.content !== undefined && withLineEnds(content, eol) === withLineEnds(actual.content, eol),
    ),
    source: unlessHashIsRight((desired, actual) => desired.source === actual.source),
    eol: unlessHashIsRight((desired, actual) => desired.eol === actual.eol),
    encoding: unlessHashIsRight((desired, actual) => desired.encoding === actual.encoding),
  },
  exportsWithin: true,
  exporting: diskExportRules,
  pathProperties: { target: 'path', source: 'source' },
  providers: [localFiles],
});
