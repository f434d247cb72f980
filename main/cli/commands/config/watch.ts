import { watchDrift } from '../../../apply/watch';
import { STDIN } from '../../input';
import { defineCommand } from '../../parsing/command';
import { required, text, usageFailure } from '../../parsing/options';
import { runWatch, watchOptions } from '../watching';
import { parameterOptions, runOptions } from './options';
import { readConfiguration } from './read-configuration';

export const command = defineCommand({
  details:
    'It prints a line for each check, and goes on until it is stopped. ' +
    'The files are read again for each check. With --remediate it changes this machine, and does not ask first.',
  examples: {
    'Report drift every quarter of an hour': 'config watch -f web.dsc.yaml --interval 15m',
    'Put it right as well': 'config watch -f web.dsc.yaml --interval 15m --remediate',
  },
  options: {
    file: required(text('-f, --file <path>', 'A file that holds the document.', { completes: 'file' })),
    ...parameterOptions,
    only: runOptions.only,
    ...watchOptions,
  },
  async run({ interval, remediate, once, format, only, ...files }, session) {
    if (files.file === STDIN || files.parametersFile === STDIN) {
      throw usageFailure('A watch reads its files again for each check, so they cannot come from stdin.');
    }
    const options = { ...files, input: undefined };
    // A path that is wrong from the start is a mistake in the command, and no passing trouble.
    await readConfiguration(options, session);
    return runWatch({ interval, remediate, once, format }, session, (watch) =>
      watchDrift({
        ...watch,
        source: async (context) => ({
          ...(await readConfiguration(options, { ...session, context })),
          only: only.length > 0 ? only : undefined,
        }),
        startedBy: 'command-line',
      }),
    );
  },
});
