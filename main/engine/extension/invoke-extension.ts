import type { ExtensionCapability } from '#shared/manifest/capabilities';
import type { ExtensionEntry } from '#shared/manifest/entry';
import type { Context } from '../context';
import { invokeCommand, type Call } from '../process/invoke';

/** Runs an operation of an extension, and gives its stdout. An extension that lacks it has nothing to say. */
export async function invokeExtension(
  { type, directory, manifest }: ExtensionEntry,
  operation: ExtensionCapability,
  call: Call,
  context: Context,
): Promise<string> {
  const command = manifest[operation];
  if (!command) return '';
  if (manifest.deprecationMessage !== undefined) {
    context.log('warn', `The extension ${type} is deprecated: ${manifest.deprecationMessage}`);
  }
  return invokeCommand({ type, directory, exitCodes: manifest.exitCodes }, command, call, context);
}
