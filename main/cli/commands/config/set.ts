import { REPORT_FORMATS } from '#shared/render/report';
import { outputFormat } from '../../output/print';
import { defineCommand } from '../../parsing/command';
import { whatIfOption } from '../what-if';
import { noHistory, runOptions } from './options';
import { runDocument } from './run-document';

export const command = defineCommand({
  details:
    "It changes this machine, and makes no plan first: for that, use 'config apply'. After a failure it still prints what was done.",
  examples: {
    'See what it would do': 'config set -f web.dsc.yaml --what-if -o diff',
    'Apply it': 'config set -f web.dsc.yaml -o diff',
    'Apply one instance and what it depends on': "config set -f web.dsc.yaml --only 'Site config'",
  },
  options: {
    ...runOptions,
    whatIf: whatIfOption,
    noHistory,
    format: outputFormat(['diff', ...REPORT_FORMATS]),
  },
  async run(options, session) {
    await runDocument(options.whatIf ? 'preview' : 'set', options, session);
  },
});
