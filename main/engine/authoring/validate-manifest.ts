import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { errorAt, warningAt, within, type Origin } from '#shared/document/origin';
import { inspectManifest, inTextOrder } from '#shared/language/analysis/manifest/inspect-manifest';
import { commandsIn } from '#shared/manifest/command';
import { customCommandName } from '#shared/manifest/extension-manifest';
import type { Member } from '#shared/manifest/read-manifest';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { asFailure } from '#shared/problem/failure';
import type { Source } from '#shared/text/source';
import type { Context } from '../context';
import { locateExecutable } from '../process/locate';

/** Only a warning, as the manifest may be meant for another machine. */
async function missingExecutables({ manifest }: Member, origin: Origin, folder: string, context: Context) {
  const problems = new Map<string, Diagnostic>();
  for (const { command, path } of commandsIn(manifest)) {
    if (problems.has(command.executable)) continue;
    await locateExecutable(command.executable, folder, context).catch((error: unknown) => {
      const at = within(origin, ...path, 'executable');
      for (const { code, message, hint } of asFailure(error).diagnostics) {
        problems.set(command.executable, warningAt(at, code, message, hint));
      }
    });
  }
  return [...problems.values()];
}

function missingPath(member: Member, origin: Origin, folder: string): Diagnostic[] {
  const path = member.sort === 'adaptedresource' ? member.manifest.path : undefined;
  if (path === undefined || existsSync(resolve(folder, path))) return [];
  const message = `There is nothing at '${resolve(folder, path)}'.`;
  return [errorAt(within(origin, 'path'), 'missing-path', message, "The path starts at the manifest's folder.")];
}

function takenName(member: Member, origin: Origin, isTaken: (name: string) => boolean): Diagnostic[] {
  const name = member.sort === 'extension' ? customCommandName(member.manifest) : undefined;
  if (name === undefined || !isTaken(name)) return [];
  const message = `'${name}' is the name of a built-in command.`;
  return [errorAt(within(origin, 'customCommand', 'name'), 'command-name', message, "Give it another 'name'.")];
}

/** Checks a manifest's text, and that the files and programs it names exist on this machine. Nothing is run. */
export async function validateManifest(
  source: Source,
  isBuiltInCommand: (name: string) => boolean,
  context: Context,
): Promise<Diagnostic[]> {
  const { parsed, members, diagnostics } = inspectManifest(source);
  const folder = dirname(resolve(context.cwd, source.file));
  const problems = [...diagnostics];
  for (const member of members) {
    const origin = { parsed, path: member.at };
    problems.push(...missingPath(member, origin, folder), ...takenName(member, origin, isBuiltInCommand));
    problems.push(...(await missingExecutables(member, origin, folder, context)));
  }
  return inTextOrder(problems);
}
