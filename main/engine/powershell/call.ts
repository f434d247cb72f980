// Calls the methods of a resource, or a script, in the run's host.
import { dirname, resolve } from 'node:path';
import { z } from 'zod';
import { startStopwatch } from '#platform/clock';
import { splitPathList, variableOf, withoutOwnSecrets, withVariables, type Environment } from '#platform/environment';
import type { PowerShellEdition } from '#shared/manifest/powershell';
import { failure, type Failure } from '#shared/problem/failure';
import { isShown, type LogLevel } from '#shared/run/log';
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
  /** The file that defines the class. */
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
  needsRestart: z.boolean().optional(),
  hasReturned: z.boolean().optional(),
  exitCode: numeric(z.int()).nullish(),
  error: looseModel({ message: z.string(), stack: z.string().nullish() }).optional(),
  /** The value of each search variable in the process, and on Windows in the registry. */
  paths: byName(z.array(z.string().nullable())),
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

function logRecords(levels: Levels, { log }: Context): OnRecord {
  let lastProgress = '';
  return (stream, text) => {
    if (stream === 'Progress' && text === lastProgress) return;
    if (stream === 'Progress') lastProgress = text;
    log(levels[stream] ?? 'info', text);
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
  const [frame = '', , scriptLine] = frames[0] ?? [];
  return isScript && frame.includes('<ScriptBlock>') ? `line ${scriptLine} of the script` : undefined;
}

function failureIn({ error, hasReturned, exitCode }: Reply, isScript: boolean): Failure | undefined {
  if (error) {
    const place = placeIn(error.stack ?? '', isScript);
    return failure('failed', `${error.message.trim()}${place === undefined ? '' : ` (at ${place})`}`, {
      code: 'powershell-error',
    });
  }
  // `exit 0` is a common way to end a script.
  if (hasReturned || (isScript && !exitCode)) return undefined;
  const statement = typeof exitCode === 'number' ? `exit ${exitCode}` : 'exit';
  return failure('failed', `${isScript ? 'The script' : 'The module'} called '${statement}'.`, {
    code: 'powershell-exit',
  });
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
  const folder = isScript ? resolve(context.cwd, context.env.DSC_CONFIG_ROOT ?? '') : dirname(target.module);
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
    const answer = replyModel.parse(await host.request(request, context, logRecords(levels, context)));
    // An `exit` may have left the module in any state.
    if (!answer.hasReturned && !isScript) host.close();
    for (const variable of methods.includes('Set') ? SEARCH_VARIABLES : []) {
      const given = splitPathList(searched[variable]);
      const found = answer.paths.get(variable)?.flatMap((list) => splitPathList(list ?? '')) ?? [];
      hosts.addFolders(
        variable,
        found.filter((each) => !given.includes(each)),
      );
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
  const cause = failureIn(reply, isScript);
  if (cause) throw cause;
  return { outputs: reply.outputs, needsRestart: reply.needsRestart === true };
}
