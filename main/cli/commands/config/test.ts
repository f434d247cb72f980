import { REPORT_FORMATS } from '#shared/render/report';
import { EXIT } from '../../exit-code';
import { outputFormat } from '../../output/print';
import { defineCommand } from '../../parsing/command';
import { flag } from '../../parsing/options';
import { runOptions } from './options';
import { runDocument } from './run-document';

export const command = defineCommand({
  details: 'It changes nothing. Drift is a result and not a failure, so the exit code is 0 unless you ask otherwise.',
  examples: {
    'See what has drifted': 'config test -f web.dsc.yaml -o diff',
    'Fail a pipeline when something has': 'config test -f web.dsc.yaml --fail-on-drift',
  },
  options: {
    ...runOptions,
    failOnDrift: flag('--fail-on-drift', `Exit with ${EXIT.drift} if any instance is not in its desired state.`),
    format: outputFormat(['diff', ...REPORT_FORMATS]),
  },
  async run(options, session) {
    const { counts } = await runDocument('test', options, session);
    return options.failOnDrift && counts.differs > 0 ? EXIT.drift : EXIT.success;
  },
});
