import type { ExtensionEntry, InstalledExtensions } from '#shared/manifest/entry';
import { formatJson } from '#shared/value/json';
import type { Context } from '../context';
import { machineOf } from '../machine';
import { warnOnFailure } from '../process/warn-on-failure';
import { invokeExtension } from './invoke-extension';
import { evaluateManifestExpression } from './manifest-expression';

async function convert(
  file: string,
  extension: ExtensionEntry,
  catalog: InstalledExtensions,
  context: Context,
): Promise<string | undefined> {
  const stdout = await invokeExtension(extension, extension.manifest.import, { file }, context);
  if (stdout.trim() === '') return undefined;
  const output = extension.manifest.import?.output;
  if (output === undefined) return stdout;
  const content = await evaluateManifestExpression('output', output, { machine: machineOf(context, catalog), stdout });
  return typeof content === 'string' ? content : formatJson(content, '  ');
}

/**
 * Converts a file, given by its absolute path, with an import extension. `undefined` if that fails or prints nothing.
 */
export const importFile = (
  file: string,
  extension: ExtensionEntry,
  catalog: InstalledExtensions,
  context: Context,
): Promise<string | undefined> =>
  warnOnFailure(
    convert(file, extension, catalog, context),
    `The extension ${extension.type} could not import '${file}'.`,
    context,
  );
