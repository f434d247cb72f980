import type { Command } from '#shared/manifest/command';
import type { ExtensionEntry } from '#shared/manifest/entry';
import type { Context } from '../context';
import { invokeCommand, type CommandInput } from '../process/invoke';

export function warnIfDeprecated({ type, manifest }: ExtensionEntry, { log }: Context): void {
  if (manifest.deprecationMessage !== undefined) {
    log('warn', `The extension ${type} is deprecated: ${manifest.deprecationMessage}`);
  }
}

/** Runs an operation of an extension, and returns its stdout. Returns '' if the extension lacks the operation. */
export async function invokeExtension(
  extension: ExtensionEntry,
  command: Command | undefined,
  input: CommandInput,
  context: Context,
): Promise<string> {
  if (!command) return '';
  warnIfDeprecated(extension, context);
  const { type, directory, manifest } = extension;
  return invokeCommand({ type, directory, exitCodes: manifest.exitCodes }, command, input, context);
}
