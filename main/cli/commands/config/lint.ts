import { lint } from '#shared/language/analysis/checks/lint';
import { inspectConfiguration } from '../../../engine/analysis/inspect-configuration';
import { printProblems, problemFormat } from '../../output/problems';
import { defineCommand } from '../../parsing/command';
import { flag } from '../../parsing/options';
import { documentOptions } from './options';
import { readConfiguration } from './read-configuration';

export const command = defineCommand({
  details:
    'It reads even a faulty document, and calls no resource except for its schema. ' +
    'The exit code is 5 if any problem is an error. A type that is not installed is only a warning.',
  examples: {
    'List the problems of a document': 'config lint -f web.dsc.yaml',
    "Check that Microsoft's dsc would run it too": 'config lint -f web.dsc.yaml --portable',
  },
  options: {
    ...documentOptions,
    portable: flag('--portable', "Also report, as errors, what Microsoft's engine would refuse."),
    format: problemFormat,
  },
  async run(options, session) {
    const { stdout, context } = session;
    const inspection = await inspectConfiguration(await readConfiguration(options, session), context);
    return printProblems(stdout, await lint(inspection, options), options.format);
  },
});
