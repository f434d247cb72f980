import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { isWindows, variableOf } from '#platform/environment';
import { isProtectedFolder } from '#platform/protected-folder';
import { ADAPTER_CHOICES } from '#shared/manifest/powershell';
import { summarize } from '#shared/problem/diagnostic';
import { messageOf } from '#shared/problem/failure';
import { LOG_LEVELS } from '#shared/run/log';
import { encodingWarnings } from '#shared/text/encoding-warning';
import { parseStrictly, type ParsedText } from '#shared/text/parse';
import { readModel } from '#shared/text/read-model';
import { looseModel } from '#shared/value/model';
import { valueAt, type Path } from '#shared/value/value';
import type { Environment } from '../context';
import { readTextFile } from '../input/read-text-file';

const anyCase = <const Word extends string>(words: readonly Word[]) => z.string().toLowerCase().pipe(z.enum(words));

const resourcePathModel = looseModel({
  allowEnvOverride: z.boolean().describe('Whether DSC_RESOURCE_PATH and DSC_RESTRICTED_PATH count.'),
  appendEnvPath: z.boolean().describe('Whether the folders of PATH are searched for manifests.'),
  directories: z.array(z.string()).describe('Folders to search first.'),
});
export type ResourcePathSetting = z.output<typeof resourcePathModel>;

const tracingModel = looseModel({
  level: anyCase(LOG_LEVELS),
  format: anyCase(['default', 'plaintext', 'json']),
  allowOverride: z.boolean().describe('Whether DSC_TRACE_LEVEL counts.'),
});
type TracingSetting = z.output<typeof tracingModel>;

const powerShellModel = looseModel({ adapter: z.enum(ADAPTER_CHOICES) });

export interface Settings {
  readonly resourcePath: ResourcePathSetting;
  readonly tracing: TracingSetting;
  readonly powerShell?: z.output<typeof powerShellModel>;
  /** A policy sets `tracing`, so `--trace-level` and `--trace-format` do not count. */
  readonly tracingIsPolicy: boolean;
  /** Problems with the settings. Logging depends on the settings, so `createContext` logs these later. */
  readonly warnings: readonly string[];
}

export interface SettingsOptions {
  readonly env: Environment;
  readonly programFolder: string;
  readonly ignoreSettings?: boolean;
  /** By default the system's: `/etc/dsc` or `%ProgramData%\dsc`. */
  readonly policyFolder?: string;
}

interface SettingsFile {
  readonly parsed: ParsedText;
  /** The path of the settings within the file. */
  readonly root: Path;
}

export const IGNORE_SETTINGS = 'DSC_IGNORE_SETTINGS_FILE';
const FILE_NAME = 'dsc.settings.json';

const DEFAULTS = {
  resourcePath: { allowEnvOverride: true, appendEnvPath: true, directories: [] },
  tracing: { level: 'warn', format: 'default', allowOverride: true },
  tracingIsPolicy: false,
} satisfies Partial<Settings>;

const systemPolicyFolder = (env: Environment): string =>
  isWindows ? join(variableOf(env, 'ProgramData') ?? 'C:\\ProgramData', 'dsc') : '/etc/dsc';

async function readSettingsFile(
  folder: string,
  name: string,
  root: Path,
  warnings: string[],
): Promise<SettingsFile | undefined> {
  const path = join(folder, name);
  if (!(await stat(path).catch(() => undefined))) return undefined;
  try {
    const source = await readTextFile(path, { cwd: folder });
    warnings.push(...encodingWarnings(source).map(summarize));
    return { parsed: parseStrictly(source), root };
  } catch (error) {
    warnings.push(`A settings file is ignored. ${messageOf(error)}`);
    return undefined;
  }
}

async function readPolicy(
  { env, policyFolder = systemPolicyFolder(env) }: SettingsOptions,
  warnings: string[],
): Promise<SettingsFile | undefined> {
  const policy = await readSettingsFile(policyFolder, FILE_NAME, [], warnings);
  if (!policy || (await isProtectedFolder(policyFolder, env).catch(() => false))) return policy;
  const trusted = isWindows ? 'SYSTEM and Administrators' : 'root';
  warnings.push(
    `The policy '${policy.parsed.source.file}' is ignored: only ${trusted} may own its folder or write to it.`,
  );
  return undefined;
}

const hasSetting = (file: SettingsFile | undefined, key: string): boolean =>
  file !== undefined && valueAt(file.parsed.value, [...file.root, key]) !== undefined;

/** A setting is taken whole from the last file that has it. Files are never merged. */
function settingOf<Setting>(
  key: string,
  model: z.ZodType<Setting>,
  files: readonly (SettingsFile | undefined)[],
  warnings: string[],
): Setting | undefined {
  const file = files.findLast((candidate) => hasSetting(candidate, key));
  if (!file) return undefined;
  const path = [...file.root, key];
  const reading = readModel(model, valueAt(file.parsed.value, path), file.parsed, path);
  if (reading.ok) return reading.model;
  warnings.push(`The setting '${key}' has its default. ${reading.diagnostics.map(summarize).join(' ')}`);
  return undefined;
}

/** Reads the defaults and the settings beside the program, and then the machine's policy. It never fails. */
export async function loadSettings(options: SettingsOptions): Promise<Settings> {
  if (options.ignoreSettings || variableOf(options.env, IGNORE_SETTINGS) !== undefined) {
    return { ...DEFAULTS, warnings: ['The settings files and the policy are ignored, as was asked.'] };
  }
  const warnings: string[] = [];
  const [defaults, own, policy] = await Promise.all([
    readSettingsFile(options.programFolder, 'dsc_default.settings.json', ['1'], warnings),
    readSettingsFile(options.programFolder, FILE_NAME, [], warnings),
    readPolicy(options, warnings),
  ]);
  const files = [defaults, own, policy];
  return {
    resourcePath: settingOf('resourcePath', resourcePathModel, files, warnings) ?? DEFAULTS.resourcePath,
    tracing: settingOf('tracing', tracingModel, files, warnings) ?? DEFAULTS.tracing,
    powerShell: settingOf('powerShell', powerShellModel, files, warnings),
    tracingIsPolicy: hasSetting(policy, 'tracing'),
    warnings,
  };
}
