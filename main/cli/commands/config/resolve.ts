import { resolvedDocument } from '../../../engine/run/resolved-document';
import { outputFormat, printValue } from '../../output/print';
import { defineCommand } from '../../parsing/command';
import { documentOptions } from './options';
import { readConfiguration } from './read-configuration';

export const command = defineCommand({
  details: 'This is the document that a run starts from. Its expressions stay as written, and its secrets are masked.',
  examples: { 'See what the extensions make of a document': 'config resolve -f web.dsc.yaml -o yaml' },
  options: { ...documentOptions, format: outputFormat() },
  async run(options, session) {
    const document = await resolvedDocument(await readConfiguration(options, session), session.context);
    await printValue(session.stdout, document, options.format);
  },
});
