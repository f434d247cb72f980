import { z } from 'zod';
import { numeric, strictModel } from '#shared/value/model';
import { once } from '#shared/value/once';
import { toMap } from '#shared/value/plain';
import type { ValueMap } from '#shared/value/value';
import type { Call, Host } from '../kit/built-in';
import { defineBuiltIn, readInput } from '../kit/define-built-in';
import { tryTool } from '../kit/tool';

const ENDED_BY_SIGNAL = 5;

const model = once(() =>
  strictModel({
    executable: z.string().describe('A path, or a name to find on PATH.'),
    arguments: z.array(z.string()).optional().describe('They reach the program as they are, with no shell.'),
    exitCode: numeric(z.int().default(0)).describe('The exit code to expect. Another is a change, not a failure.'),
  }),
);
type Command = z.output<ReturnType<typeof model>>;

function commandOf({ input }: Call, host: Host): Command {
  host.log('warn', 'RunCommandOnSet is not idempotent: every set runs its command. DscConsole/Command has guards.');
  return readInput(model(), input);
}

const stateOf = ({ exitCode, ...command }: Command): ValueMap =>
  toMap({ ...command, exitCode: exitCode === 0 ? undefined : exitCode });

export const runCommandOnSet = defineBuiltIn({
  type: 'Microsoft.DSC.Transitional/RunCommandOnSet',
  version: '0.1.0',
  description: 'Runs a command at every set.',
  remarks: ['A test always passes, and a preview shows no change. Prefer `DscConsole/Command` in a new document.'],
  examples: [{ title: 'Print a line', properties: { executable: 'echo', arguments: ['Configured.'] } }],
  model,
  operations: {
    get: { run: (call, host) => Promise.resolve([stateOf(commandOf(call, host))]) },
    set: {
      return: 'stateAndDiff',
      implementsPretest: true,
      async run(call, host) {
        const command = commandOf(call, host);
        const exitCode = (await tryTool(command.executable, command.arguments ?? [], host)).exitCode ?? ENDED_BY_SIGNAL;
        return [stateOf({ ...command, exitCode }), exitCode === 0 || exitCode === command.exitCode ? [] : ['exitCode']];
      },
    },
  },
  effectsOf: () => Promise.resolve({ runsCommand: true }),
});
