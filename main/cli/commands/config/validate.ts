import { isError, summarize } from '#shared/problem/diagnostic';
import { toMap } from '#shared/value/plain';
import { validateConfiguration } from '../../../engine/run/validate';
import { outputFormat, printValue } from '../../output/print';
import { defineCommand } from '../../parsing/command';
import { documentOptions } from './options';
import { readConfiguration } from './read-configuration';

export const command = defineCommand({
  details:
    "It checks the order, conflicts, and each instance against its resource's schema. " +
    "Once the document has loaded, the exit code is 0 either way: read 'valid' in the result.",
  examples: { 'Check a document with its parameters': 'config validate -f web.dsc.yaml --parameters-file test.yaml' },
  options: { ...documentOptions, format: outputFormat() },
  async run(options, session) {
    const configuration = await readConfiguration(options, session);
    const problems = await validateConfiguration(configuration, session.context);
    session.trace.report(problems);
    const causes = problems.filter(isError).map(summarize);
    const valid = causes.length === 0;
    await printValue(session.stdout, toMap({ valid, reason: valid ? null : causes.join('\n') }), options.format);
  },
});
