import { suppliedFrom } from '#shared/document/parameter-source';
import { parseText } from '#shared/text/parse';
import { equals } from '#shared/value/value';
import { redactInputs } from '../../apply/history/redact-inputs';
import type { Catalog } from '../../engine/catalog/catalog';
import type { Context } from '../../engine/context';
import { markWrittenSecrets } from '../../engine/resource/written-secrets';
import type { Assignment } from '../../fleet/agent/protocol';

/** What the admin sees of a node's configuration. Nothing marks a file as a key, so no file's content is shown. */
export async function redactAssignment(whole: Assignment, catalog: Catalog, context: Context): Promise<Assignment> {
  const document = { file: whole.document, text: whole.text };
  await markWrittenSecrets(parseText(document), catalog, context);
  const inputs = { document, parameters: suppliedFrom(whole.parameters) };
  const { text = '', parameters } = redactInputs(inputs, context.secrets, false);
  const files = whole.files.map((file) => ({ ...file, base64: '' }));
  const masked = files.length > 0 || text !== whole.text || !equals(parameters, whole.parameters);
  return { ...whole, text, parameters, files, masked };
}
