import { resolve } from 'node:path';
import type { ProcessResult } from '#platform/run-process';
import { failure } from '#shared/problem/failure';
import { refusal } from '#shared/problem/refusal';
import { expandHome, resolvePath } from '../disk/paths';
import { filesOf, type Host } from '../kit/built-in';
import type { ProgramProvider } from '../kit/provider';
import { describeEnd, tryTool } from '../kit/tool';
import type { CommandState } from './command';

type CommandSpec = NonNullable<CommandState['unless']>;

const folderOf = ({ workingDirectory = '.' }: CommandState, host: Host): string => resolvePath(workingDirectory, host);
const hasFolder = async (desired: CommandState, host: Host): Promise<boolean> =>
  (await filesOf(host).stat(folderOf(desired, host)))?.kind === 'directory';

const hasCreated = async (creates: string, desired: CommandState, host: Host): Promise<boolean> =>
  (await filesOf(host).lstat(resolve(folderOf(desired, host), expandHome(creates, host)))) !== undefined;

function run(invocation: CommandSpec, desired: CommandState, host: Host): Promise<ProcessResult> {
  const options = { cwd: folderOf(desired, host), env: Object.fromEntries(desired.environment ?? []) };
  return tryTool(expandHome(invocation.executable, host), invocation.arguments ?? [], host, options);
}

async function succeeds(guard: CommandSpec, desired: CommandState, host: Host): Promise<boolean> {
  const result = await run(guard, desired, host);
  if (result.exitCode === null) throw failure('failed', `The guard ${describeEnd(guard.executable, result)}`);
  return result.exitCode === 0;
}

async function isDone(desired: CommandState, host: Host): Promise<boolean> {
  const { creates, onlyIf, unless } = desired;
  if (creates !== undefined && (await hasCreated(creates, desired, host))) return true;
  // An earlier instance may be about to create the folder. Until then the guards cannot run.
  const folder = await filesOf(host).stat(folderOf(desired, host));
  if (folder?.kind !== 'directory' || folder.isNew) return false;
  if (onlyIf && !(await succeeds(onlyIf, desired, host))) return true;
  return unless !== undefined && succeeds(unless, desired, host);
}

export const localCommands: ProgramProvider<CommandState> = {
  async read(desired, host) {
    return { executable: desired.executable, arguments: desired.arguments, done: await isDone(desired, host) };
  },

  async plan({ desired }, host) {
    if (await hasFolder(desired, host)) return undefined;
    throw refusal(`There is no directory '${folderOf(desired, host)}' to run '${desired.executable}' in.`);
  },

  async write({ desired, actual }, host) {
    const result = await run(desired, desired, host);
    const { exitCode } = result;
    if (exitCode === null || !desired.exitCodes.includes(exitCode)) {
      throw failure('failed', describeEnd(desired.executable, result));
    }
    if (desired.creates !== undefined && !(await hasCreated(desired.creates, desired, host))) {
      const message = `'${desired.executable}' ran, but did not create '${desired.creates}', so it would run again.`;
      throw failure('failed', message, { code: 'not-converged' });
    }
    return { ...actual, done: true, exitCode };
  },
};
