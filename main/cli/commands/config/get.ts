import { outputFormat } from '../../output/print';
import { defineCommand } from '../../parsing/command';
import { runOptions } from './options';
import { runDocument } from './run-document';

export const command = defineCommand({
  examples: {
    'Read the state of everything in a document': 'config get -f web.dsc.yaml',
    'Read one instance, as indented JSON': "config get -f web.dsc.yaml --only 'Site config' -o pretty-json",
  },
  options: { ...runOptions, format: outputFormat() },
  async run(options, session) {
    await runDocument('get', options, session);
  },
});
