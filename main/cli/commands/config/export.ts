import { outputFormat } from '../../output/print';
import { defineCommand } from '../../parsing/command';
import { runOptions } from './options';
import { runDocument } from './run-document';

export const command = defineCommand({
  details: 'Each instance of the document names a type to export. Its properties, if it has any, are a filter.',
  examples: { 'Save what exists as a new document': 'config export -f types.dsc.yaml -o yaml > current.dsc.yaml' },
  options: { ...runOptions, format: outputFormat() },
  async run(options, session) {
    await runDocument('export', options, session);
  },
});
