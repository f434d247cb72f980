import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { errorAt, warningAt, within, type Origin } from '#shared/document/origin';
import { inspectManifest, inTextOrder } from '#shared/language/analysis/inspect-manifest';
import { commandsIn } from '#shared/manifest/command';
import { customCommandName } from '#shared/manifest/extension-manifest';
import type { DeclaredManifest } from '#shared/manifest/read-manifest';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { asFailure } from '#shared/problem/failure';
import { encodingWarnings } from '#shared/text/encoding-warning';
import type { Source } from '#shared/text/source';
import type { Context } from '../context';
import { locateExecutable } from '../process/locate';

/** Only a warning, as the manifest may be meant for another machine. */
async function findMissingExecutables(
  { manifest }: DeclaredManifest,
  origin: Origin,
  folder: string,
  context: Context,
) {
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

function missingPath(declared: DeclaredManifest, origin: Origin, folder: string): Diagnostic[] {
  const path = declared.fileType === 'adaptedresource' ? declared.manifest.path : undefined;
  if (path === undefined || existsSync(resolve(folder, path))) return [];
  const message = `There is nothing at '${resolve(folder, path)}'.`;
  return [errorAt(within(origin, 'path'), 'missing-path', message, "The path starts at the manifest's folder.")];
}

function takenName(declared: DeclaredManifest, origin: Origin, isTaken: (name: string) => boolean): Diagnostic[] {
  const name = declared.fileType === 'extension' ? customCommandName(declared.manifest) : undefined;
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
  const { parsed, manifests, diagnostics } = inspectManifest(source);
  const folder = dirname(resolve(context.cwd, source.file));
  const problems = [...encodingWarnings(source), ...diagnostics];
  for (const declared of manifests) {
    const origin = { parsed, path: declared.at };
    problems.push(...missingPath(declared, origin, folder), ...takenName(declared, origin, isBuiltInCommand));
    problems.push(...(await findMissingExecutables(declared, origin, folder, context)));
  }
  return inTextOrder(problems);
}
