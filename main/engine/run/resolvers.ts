import type { ExtensionEntry } from '#shared/manifest/entry';
import { failure, messageOf } from '#shared/problem/failure';
import { parseStrictly, type ParsedText } from '#shared/text/parse';
import { formatJson, parseJson } from '#shared/value/json';
import { describeKind, isMap, type Value } from '#shared/value/value';
import type { Catalog } from '../catalog/catalog';
import type { Context } from '../context';
import { invokeExtension } from '../extensions/invoke-extension';
import { markWrittenSecrets } from '../resource/written-secrets';

/** Parses a resolver's output. Errors never quote it: it may hold a secret that is not yet registered. */
function documentIn(stdout: string, { type }: ExtensionEntry): Value {
  const refuse = (fault: string): never => {
    throw failure('failed', `${type}: the output of resolve ${fault}`, {
      code: 'bad-output',
      hint: 'A resolver prints the whole document as JSON, even if it has changed nothing.',
    });
  };
  if (stdout.trim() === '') return refuse('is empty.');
  let printed: Value;
  try {
    printed = parseJson(stdout);
  } catch (error) {
    return refuse(`is not JSON. ${messageOf(error)}`);
  }
  return isMap(printed) ? printed : refuse(`is ${describeKind(printed)}, not a document.`);
}

/** Passes a document through each resolver in turn. If none changes it, errors still point into the original file. */
export async function resolveDocument(written: ParsedText, catalog: Catalog, context: Context): Promise<ParsedText> {
  let current = written;
  const changedBy: string[] = [];
  for (const extension of catalog.extensions) {
    const { resolve } = extension.manifest;
    if (!resolve) continue;
    // Register secrets first: a resolver may repeat its input in a message.
    await markWrittenSecrets(current, catalog, context);
    const input = current.value ?? null;
    const stdout = await invokeExtension(extension, { ...resolve, input: 'stdin' }, { input }, context);
    const text = formatJson(documentIn(stdout, extension), '  ');
    if (text === formatJson(input, '  ')) continue;
    changedBy.push(extension.type);
    current = parseStrictly({
      ...written.source,
      file: `<${written.source.file} after ${changedBy.join(', ')}>`,
      text,
    });
  }
  return current;
}
