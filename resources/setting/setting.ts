import { extname } from 'node:path';
import { z } from 'zod';
import { failure } from '#shared/problem/failure';
import { anyValue, numeric } from '#shared/value/model';
import { partOfFile, type TextPart } from '../disk/part-of-file';
import { pathText } from '../disk/paths';
import { defineResource } from '../kit/define-resource';
import { key, singleLine } from '../kit/property';
import type { Desired } from '../kit/provider';
import { iniSettings } from './ini-settings';
import { structuredSettings } from './structured-settings';

const FORMATS = ['json', 'yaml', 'ini'] as const;
const EXTENSIONS: Record<(typeof FORMATS)[number], readonly string[]> = {
  json: ['.json', '.jsonc'],
  yaml: ['.yaml', '.yml'],
  ini: ['.ini', '.cfg', '.cnf'],
};

const properties = () => ({
  path: key(pathText()).describe('The file of settings. It is created if it is missing.'),
  format: key(z.enum(FORMATS)).optional().describe("By default, what the file's extension says."),
  section: key(singleLine()).optional().describe('For INI: the section, without brackets. By default, none.'),
  key: key(
    z.union([
      z.string().min(1, 'must not be empty'),
      z.array(z.union([z.string(), numeric(z.int().nonnegative())])).min(1, 'must not be empty'),
    ]),
  ).describe("The key. For JSON and YAML, a path: 'server.port', or an array of keys and indexes, taken as they are."),
  value: anyValue.optional().describe('The whole value. For INI: text, a number, a boolean, or null for a bare key.'),
});
export type SettingState = Desired<typeof properties>;
export type SettingsPart = TextPart<SettingState> & Required<Pick<TextPart<SettingState>, 'format'>>;

function settingsFor({ path, format: given, section }: SettingState): SettingsPart {
  const format = given ?? FORMATS.find((name) => EXTENSIONS[name].includes(extname(path).toLowerCase()));
  if (format === 'ini') return iniSettings;
  if (format === undefined) {
    throw failure('invalid', `The name '${path}' does not tell the file's format.`, {
      hint: "Set 'format' to 'json', 'yaml' or 'ini'.",
    });
  }
  if (section !== undefined) throw failure('invalid', "Only INI has a 'section'. Make it the first step of the 'key'.");
  return structuredSettings(format);
}

export const setting = defineResource({
  type: 'DscConsole/Setting',
  description: 'Keeps one key of a JSON, YAML or INI file, and leaves the rest as it is written.',
  tags: ['file', 'json', 'yaml', 'ini', 'settings'],
  remarks: [
    'Comments, order, quotes, indentation, line ends and encoding stay. A file that is neither UTF-8 nor UTF-16 is taken for Windows-1252, which keeps its bytes but misreads the letters of other code pages. A file that does not parse is refused, with the line and column.',
    "In a `key` that is text, dots part the steps, unless the file already has a key with those dots in it. To create such a key, give an array: `['editor.fontSize']`. As in an edit by hand, a change to a value that has a YAML anchor shows in its aliases.",
    'In INI, dots are a part of the key. Inside a section, names match whatever their case. Of a key that is repeated, the last is the setting, and a removal takes them all. A `;` or `#` after a space starts a comment.',
  ],
  examples: [
    { title: 'The port', properties: { path: 'demo/app.json', key: 'server.port', value: 8080 } },
    {
      title: 'The memory limit',
      properties: { path: 'demo/php.ini', section: 'PHP', key: 'memory_limit', value: '256M' },
    },
  ],
  properties,
  pathProperties: { target: 'path' },
  providers: [
    partOfFile<SettingState>({
      find: (text, desired, path) => settingsFor(desired).find(text, desired, path),
      change: (text, desired, path) => settingsFor(desired).change(text, desired, path),
      format: (desired) => settingsFor(desired).format(desired),
    }),
  ],
});
