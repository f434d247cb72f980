import { asFailure } from '#shared/problem/failure';
import { serveMcp } from '../../server/mcp/serve';
import { EXIT, ExitFailure } from '../exit-code';
import { defineCommand } from '../parsing/command';
import { flag } from '../parsing/options';

export const command = defineCommand({
  details: 'It offers resources, documents and functions as tools, and ends when its standard input closes.',
  examples: { 'Let an assistant look at this machine, but not change it': 'server --read-only' },
  options: { readOnly: flag('--read-only', 'Refuse every set and delete that is not a what-if.') },
  async run({ readOnly }, { cliProcess, stdout, newContext }) {
    try {
      await serveMcp({
        input: cliProcess.stdin(),
        output: stdout.stream,
        signal: cliProcess.signal,
        readOnly,
        newContext,
      });
    } catch (error) {
      throw new ExitFailure(EXIT.serverFailed, asFailure(error));
    }
  },
});
