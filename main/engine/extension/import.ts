import type { ExtensionEntry } from '#shared/manifest/entry';
import { formatJson } from '#shared/value/json';
import { reveal } from '#shared/value/value';
import type { Context } from '../context';
import type { Catalog } from '../discovery/catalog';
import { machineOf } from '../machine';
import { tolerate } from '../process/tolerate';
import { invokeExtension } from './invoke-extension';

type Extensions = Pick<Catalog, 'extensions'>;

async function convert(
  file: string,
  extension: ExtensionEntry,
  catalog: Extensions,
  context: Context,
): Promise<string | undefined> {
  const stdout = await invokeExtension(extension, 'import', { file }, context);
  if (stdout.trim() === '') return undefined;
  const output = extension.manifest.import?.output;
  if (output === undefined) return stdout;
  const { evaluateText } = await import('#shared/expression/evaluate');
  const content = reveal(await evaluateText(output, { machine: machineOf(context, catalog), stdout }));
  return typeof content === 'string' ? content : formatJson(content, '  ');
}

/** The text that an import extension makes of a file, given by its absolute path. Absent if it fails or prints nothing. */
export const importFile = (
  file: string,
  extension: ExtensionEntry,
  catalog: Extensions,
  context: Context,
): Promise<string | undefined> =>
  tolerate(
    convert(file, extension, catalog, context),
    `The extension ${extension.type} could not import '${file}'.`,
    context,
  );
