import { extname } from 'node:path';
import { z } from 'zod';
import { LIMITS } from '#shared/limits';
import { failure } from '#shared/problem/failure';
import { refusal } from '#shared/problem/refusal';
import { needsQuotesInYaml11 } from '#shared/text/edit/write-yaml';
import { anyValue, numeric } from '#shared/value/model';
import { partOfFile } from '../disk/part-of-file';
import { pathText, resolvePath, withAbsolutePath } from '../disk/paths';
import type { TextFormat } from '../disk/text-format';
import type { AdjustedRevert, Host, ProposedRevert } from '../kit/built-in';
import { defineResource } from '../kit/define-resource';
import { effectProperty, key, option, singleLine } from '../kit/property';
import type { Desired, FileProvider } from '../kit/provider';
import { readDropIns } from './drop-ins';
import { DIALECT_NAMES, dialectOfFile, DIALECTS, UNKNOWN_DIALECT, type IniDialect } from './ini-dialects';
import { iniFormatOf } from './ini-format';
import { IniSetting } from './ini-setting';
import { jsonFormat, yamlFormat } from './structured-format';
import { StructuredSetting } from './structured-setting';

const FORMATS = ['json', 'yaml', 'ini'] as const;
type FormatName = (typeof FORMATS)[number];

const EXTENSIONS: Record<FormatName, readonly string[]> = {
  json: ['.json', '.jsonc'],
  yaml: ['.yaml', '.yml'],
  ini: ['.ini', '.cfg', '.cnf'],
};

const properties = () => ({
  path: key(pathText()).describe('The file of settings. It is created if it is missing.'),
  format: key(z.enum(FORMATS)).optional().describe("By default, what the file's name says."),
  dialect: option(z.enum(DIALECT_NAMES).optional()).describe(
    "For INI: how the file's program reads it. By default, what the file's name says, or else what the dialects share.",
  ),
  section: key(singleLine()).optional().describe('For INI: the section, without brackets. By default, none.'),
  key: key(
    z.union([
      z.string().min(1, 'must not be empty'),
      z.array(z.union([z.string(), numeric(z.int().nonnegative())])).min(1, 'must not be empty'),
    ]),
  ).describe("The key. For JSON and YAML, a path: 'server.port', or an array of keys and indexes, taken as they are."),
  value: anyValue
    .optional()
    .describe('The whole value. For INI: text, a number, a boolean, null for a bare key, or an array of those.'),
  ...effectProperty(),
});
export type SettingState = Desired<typeof properties>;

const formatByExtension = (path: string): FormatName | undefined =>
  FORMATS.find((name) => EXTENSIONS[name].includes(extname(path).toLowerCase()));

function formatOf({ path, format: given, dialect, section }: SettingState): FormatName {
  const format = given ?? formatByExtension(path) ?? ((dialect ?? dialectOfFile(path)) ? 'ini' : undefined);
  if (format === undefined) {
    throw failure('invalid', `The name '${path}' does not tell the file's format.`, {
      hint: "Set 'format' to 'json', 'yaml' or 'ini'.",
    });
  }
  if (format === 'ini') return format;
  if (section !== undefined) throw failure('invalid', "Only INI has a 'section'. Make it the first step of the 'key'.");
  if (dialect !== undefined) throw failure('invalid', "Only INI has a 'dialect'.");
  return format;
}

function dialectOf({ path, dialect }: SettingState): IniDialect {
  const ofFile = dialectOfFile(path);
  return dialect === undefined || dialect === ofFile?.name ? (ofFile ?? UNKNOWN_DIALECT) : DIALECTS[dialect];
}

export function settingIn(text: string, desired: SettingState, path: string): IniSetting | StructuredSetting {
  const format = formatOf(desired);
  if (format === 'ini') return new IniSetting(text, desired, dialectOf(desired), path);
  return new StructuredSetting(text, desired, format, path);
}

function textFormatOf(desired: SettingState): TextFormat {
  const format = formatOf(desired);
  if (format === 'ini') return iniFormatOf(dialectOf(desired));
  return format === 'json' ? jsonFormat : yamlFormat;
}

/** Why a file that the program reads later takes the value away, if one does. */
async function whyOverruled(desired: SettingState, host: Host): Promise<string | undefined> {
  if (desired._exist === false || desired.value === undefined || formatOf(desired) !== 'ini') return undefined;
  const dialect = dialectOf(desired);
  for await (const { path, text } of readDropIns(resolvePath(desired.path, host), dialect.name, host)) {
    const override = new IniSetting(text, desired, dialect, path).findOverride(desired.value);
    if (!override) continue;
    return override.isSame ? undefined : `Line ${override.line} of '${path}' is read later, and overrules it.`;
  }
  return undefined;
}

const ownFile = partOfFile<SettingState>({
  find: (text, desired, path) => settingIn(text, desired, path).find(),
  change: (text, desired, path) => settingIn(text, desired, path).change(),
  format: textFormatOf,
  sizeLimit: (desired) => LIMITS[`${formatOf(desired)}FileBytes`],
});

const settingFiles: FileProvider<SettingState> = {
  ...ownFile,
  async read(desired, host) {
    const state = await ownFile.read(desired, host);
    return state && { ...state, notInEffect: state.notInEffect ?? (await whyOverruled(desired, host)) };
  },
  async planFiles(difference, host) {
    const reason = await whyOverruled(difference.desired, host);
    if (reason === undefined) return ownFile.planFiles(difference, host);
    throw refusal(`The setting would have no effect. ${reason}`, 'Set it in that file, or remove it there first.');
  },
};

function revert(proposed: ProposedRevert): AdjustedRevert {
  const properties = withAbsolutePath(proposed, 'path');
  if (proposed.wasCreated) return { properties };
  const [path, value] = [properties.get('path'), properties.get('value')];
  if (value === undefined) return { unrestorable: 'The key cannot come back without its value.' };
  if (proposed.items.some(({ noun }) => noun === 'comment')) {
    return { properties, unrestorable: 'The comments that went with the old value do not come back.' };
  }
  const format = properties.get('format') ?? (typeof path === 'string' && formatByExtension(path));
  return format === 'yaml' && typeof value === 'string' && needsQuotesInYaml11(value)
    ? { properties, unrestorable: 'The old value comes back in quotes. If it had none, YAML 1.1 read it otherwise.' }
    : { properties };
}

export const setting = defineResource({
  type: 'DscConsole/Setting',
  description: 'Keeps one key of a JSON, YAML or INI file, and leaves the rest as it is written.',
  tags: ['file', 'json', 'yaml', 'ini', 'settings'],
  remarks: [
    'Comments, order, quotes, indentation, line ends and encoding stay. The plan names whatever else goes or changes: the keys, items and comments of a value that is replaced, the values of a repeated key, and the places that share a YAML anchor. A file that does not parse is refused, with the line and column, and so is one above its [size limit](limits.md).',
    "A value fails its test, and is refused, if a drop-in that is read later overrules it: one in the `.d` folder of a unit or of systemd's own configuration, or in the `conf.d` beside `php.ini`. No other file is read, and `_exist: false` concerns the one file alone.",
    "In a `key` that is text, dots part the steps, unless the file already has a key with those dots in it. To create such a key, give an array: `['editor.fontSize']`. Of a key that JSON or YAML repeats, the last counts.",
    'In YAML, a key that is inherited through `<<` counts. A change to it, or through an alias, makes a copy in that place and leaves the anchor alone. Removing an inherited key is refused. Text that YAML 1.1 would misread, such as `no`, `22:22` or `0755`, is quoted, and fails a test until it is.',
    'In INI, dots are a part of the key. An array gives every value of a repeated key, in order, or the lines of a value that goes on in indented lines. A single value is compared with the last, and replaces it. For a known list, such as `key[]` or `Environment`, it may be any of the values. Where it is unclear which values are to stay, the change is refused. A removal takes them all, and is refused while `[DEFAULT]` has the key too.',
    [
      '| `dialect` | Chosen for | A value goes on | Comments after a value | Names |',
      '| --- | --- | --- | --- | --- |',
      '| `systemd` | Units, their drop-ins, `systemd/*.conf` | After a backslash. An empty value clears a list | None | Exact |',
      "| `git` | `.gitconfig`, `.git/config`, `.gitmodules` | After a backslash, with git's quotes and escapes | `;` or `#` | Any case |",
      '| `python` | `setup.cfg`, `tox.ini`, `pip.conf` and the like | In indented lines, as `configparser` reads them. `%` is not escaped | None | Keys in any case |',
      '| `php` | `php.ini` and its `conf.d`, where the last entry of any section wins | Inside quotes | `;` | Exact |',
      '| `plain` | | Never | `;` or `#` after a space | Exact |',
      '| None | Any other file | In any of these ways, but not after a Windows path | `;` or `#` after a space | Any case, inside a section |',
    ].join('\n'),
    'Without a dialect, a key whose lines programs would read in different ways fails its test and is not changed. The message names the line.',
  ],
  examples: [
    { title: 'The port', properties: { path: 'demo/app.json', key: 'server.port', value: 8080 } },
    {
      title: 'The memory limit',
      properties: { path: 'demo/php.ini', section: 'PHP', key: 'memory_limit', value: '256M' },
    },
    {
      title: 'The variables of a service',
      properties: { path: 'demo/app.service', section: 'Service', key: 'Environment', value: ['PORT=80', 'MODE=live'] },
    },
  ],
  properties,
  pathProperties: { target: 'path' },
  revert,
  providers: [settingFiles],
});
