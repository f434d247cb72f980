import { impliedSchema } from '#shared/scopes/implied-schema';
import { outputFormat, printValue } from '../../output/print';
import { defineCommand } from '../../parsing/command';
import { documentFile, readScopedDocument } from './scoped-document';

export const command = defineCommand({
  examples: { 'Start a schema of your own': 'scope schema -f web.dsc.yaml -o yaml > parameter-schema.yaml' },
  options: { file: documentFile, format: outputFormat() },
  async run({ file, format }, session) {
    const { document } = await readScopedDocument(file, session);
    await printValue(session.stdout, impliedSchema(document.parameters), format);
  },
});
