// Calls the methods of a resource, or a script, in the run's host.
import { readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { z } from 'zod';
import { startStopwatch } from '#platform/clock';
import {
  configRootOf,
  splitPathList,
  variableOf,
  withoutOwnSecrets,
  withVariables,
  type Environment,
} from '#platform/environment';
import type { PowerShellEdition } from '#shared/manifest/powershell';
import { failure, type Failure } from '#shared/problem/failure';
import { isShown, type LogLevel } from '#shared/run/log';
import { decodeText } from '#shared/text/encoding';
import { formatJson } from '#shared/value/json';
import { anyValue, byName, looseModel, numeric } from '#shared/value/model';
import { toMap } from '#shared/value/plain';
import { reveal, type Value, type ValueMap } from '#shared/value/value';
import type { Context } from '../context';
import type { OnRecord, PowerShellHost } from './host';
import { readModulePath } from './module-path';
import { hostsOf, SEARCH_VARIABLES } from './run-hosts';

export type Method = 'Get' | 'Test' | 'Set' | 'Export';

/** A class, or else the `*-TargetResource` functions of a module. */
export interface ResourceTarget {
  /** What to import. */
  readonly module: string;
  /** Calls with the same session share a runspace, in which the module is imported once. */
  readonly session: string;
  readonly class?: string;
  /** The file that has the code. */
  readonly file?: string;
  readonly properties: ValueMap;
}

export interface ScriptTarget {
  readonly script: string;
  readonly input?: Value;
}

interface PowerShellCall {
  readonly edition: PowerShellEdition;
  /** The resource type, for the recorded exchange. */
  readonly type: string;
  readonly target: ResourceTarget | ScriptTarget;
  /** Called in this order, each on a new instance. */
  readonly methods: readonly Method[];
}

export interface CallResult {
  /** All that each method wrote to its output. */
  readonly outputs: ReadonlyMap<string, readonly Value[]>;
  /** The resource set `$global:DSCMachineStatus`. */
  readonly needsRestart: boolean;
}

const replyModel = looseModel({
  outputs: byName(z.array(anyValue)),
  /** Until then, the line of an error is one of the host's. */
  hasScriptStarted: z.boolean().optional(),
  needsRestart: z.boolean().optional(),
  /** Present if the code called `exit`. */
  exitCode: numeric(z.int()).optional(),
  error: looseModel({ message: z.string(), stack: z.string().nullish() }).optional(),
  /** The value of each search variable after the call. */
  paths: byName(z.string()),
});
type Reply = z.output<typeof replyModel>;

/** The level of each stream's records, as Microsoft's adapter and script resource have it. `Host` is plain text. */
const COMMON_LEVELS = { Error: 'error', Warning: 'warn', Host: 'info', Progress: 'info' } as const;
const MODULE_LEVELS = { ...COMMON_LEVELS, Information: 'info', Verbose: 'debug', Debug: 'trace' } as const;
const SCRIPT_LEVELS = { ...COMMON_LEVELS, Information: 'trace', Verbose: 'info', Debug: 'debug' } as const;
type Levels = Readonly<Partial<Record<string, LogLevel>>>;

/** Records that nobody would see are not made: progress alone slows a download many times over. */
function preferencesFor(levels: Levels, { traceLevel }: Context): object {
  const actionFor = (stream: string): string =>
    isShown(levels[stream] ?? 'trace', traceLevel) ? 'Continue' : 'SilentlyContinue';
  return Object.fromEntries(
    ['Verbose', 'Debug', 'Progress'].map((stream) => [`${stream}Preference`, actionFor(stream)]),
  );
}

function logRecords(type: string, levels: Levels, { log }: Context): OnRecord {
  let lastProgress = '';
  return (stream, text) => {
    if (stream === 'Progress' && text === lastProgress) return;
    if (stream === 'Progress') lastProgress = text;
    log(levels[stream] ?? 'info', `${type}: ${text}`);
  };
}

/** The variables in which a call's environment differs from the one that the host was started with. */
function changesTo({ env: started }: PowerShellHost, wanted: Environment): ValueMap {
  const names = new Set([...Object.keys(withoutOwnSecrets(started)), ...Object.keys(wanted)]);
  const changed = [...names].filter((name) => variableOf(started, name) !== variableOf(wanted, name));
  return new Map(changed.map((name) => [name, variableOf(wanted, name) ?? null]));
}

/** The innermost frame of a stack trace that is in the module, or for a script the innermost of all. */
function placeIn(stack: string, isScript: boolean): string | undefined {
  // A frame reads "at Set, /path/Module.psm1: line 12", in the user's language. Ours have "<No file>" for a path.
  const frames = stack.split(/\r?\n/).flatMap((frame) => [/^[^,]*, (.+): \D+(\d+)$/.exec(frame) ?? []]);
  const [, file, line] = frames.find(([, path]) => path !== undefined && !path.startsWith('<')) ?? [];
  if (file !== undefined) return `${file}:${line}`;
  const [, , scriptLine] = frames[0] ?? [];
  return isScript && scriptLine !== undefined ? `line ${scriptLine} of the script` : undefined;
}

/** PowerShell does not tell where an `exit` stood. The place is known if only one in the file can give that code. */
async function findExit({ file, module }: ResourceTarget, code: number): Promise<string | undefined> {
  const path = file ?? module.replace(/\.psd1$/i, '.psm1');
  const lines = decodeText(await readFile(path).catch(() => Buffer.of())).text.split(/\r\n?|\n/);
  const candidates = lines.flatMap((line, index) => {
    const operand = /^(?:[^#]*[{;])?\s*exit(?![\w-])\s*([^\s;}#]*)/i.exec(line)?.[1];
    return operand !== undefined && (Number(operand) === code || Number.isNaN(Number(operand))) ? index + 1 : [];
  });
  return candidates.length === 1 ? `${path}:${candidates[0]}` : undefined;
}

async function failureIn(
  { error, exitCode, hasScriptStarted }: Reply,
  target: PowerShellCall['target'],
): Promise<Failure | undefined> {
  const isScript = 'script' in target;
  const failedAt = (place: string | undefined, message: string, code: string): Failure =>
    failure('failed', place === undefined ? message : `${message} (at ${place})`, { code });
  if (error)
    return failedAt(placeIn(error.stack ?? '', hasScriptStarted === true), error.message.trim(), 'powershell-error');
  // `exit 0` is a common way to end a script.
  if (exitCode === undefined || (isScript && exitCode === 0)) return undefined;
  const message = `The ${isScript ? 'script' : 'module'} called 'exit ${exitCode}'.`;
  return failedAt(isScript ? undefined : await findExit(target, exitCode), message, 'powershell-exit');
}

/** Fails with the module's own error and its line. */
export async function callPowerShell(
  { edition, type, target, methods }: PowerShellCall,
  context: Context,
): Promise<CallResult> {
  const hosts = hostsOf(context);
  const isScript = 'script' in target;
  const levels = isScript ? SCRIPT_LEVELS : MODULE_LEVELS;
  const elapsed = startStopwatch();
  // A resource starts in its own folder, as an executable does, so that a revert from elsewhere means the same paths.
  const folder = isScript ? configRootOf(context) : dirname(target.module);
  const modulePath = await readModulePath(edition, context);

  const reply = await hosts.use(edition, context, async (host) => {
    const searched = {
      PATH: hosts.withAddedFolders('PATH', variableOf(context.env, 'PATH')),
      PSModulePath: modulePath,
    };
    const wanted = withVariables(withoutOwnSecrets(context.env), { ...searched, DSC_TRACE_LEVEL: context.traceLevel });
    const environment = new Map([...changesTo(host, wanted), ['PSModulePath', modulePath]]);
    const request = toMap({
      ...target,
      kind: 'call',
      methods,
      folder,
      environment,
      preferences: preferencesFor(levels, context),
    });
    const answer = replyModel.parse(await host.request(request, context, logRecords(type, levels, context)));
    // An `exit` may have left the module in any state.
    if (answer.exitCode !== undefined && !isScript) host.close();
    for (const variable of methods.includes('Set') ? SEARCH_VARIABLES : []) {
      const given = splitPathList(searched[variable]);
      const added = splitPathList(answer.paths.get(variable)).filter((each) => !given.includes(each));
      hosts.addFolders(variable, added);
    }
    return answer;
  });

  context.onExchange?.({
    command: [edition.program, type, ...methods],
    folder,
    stdin: formatJson(reveal(isScript ? (target.input ?? null) : target.properties)),
    stdout: formatJson(reply.outputs),
    stderr: reply.error?.message ?? '',
    seconds: elapsed(),
  });
  const cause = await failureIn(reply, target);
  if (cause) throw cause;
  return { outputs: reply.outputs, needsRestart: reply.needsRestart === true };
}
