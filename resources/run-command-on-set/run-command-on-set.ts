import { z } from 'zod';
import { numeric, strictModel } from '#shared/value/model';
import { once } from '#shared/value/once';
import { toMap } from '#shared/value/plain';
import type { ValueMap } from '#shared/value/value';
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

const stateOf = ({ exitCode, ...command }: Command): ValueMap =>
  toMap({ ...command, exitCode: exitCode === 0 ? undefined : exitCode });

export const runCommandOnSet = defineBuiltIn({
  type: 'Microsoft.DSC.Transitional/RunCommandOnSet',
  version: '0.1.0',
  description: 'Runs a command at every set.',
  remarks: [
    'A test always passes, and a plan always lists it as a command that runs. Prefer `DscConsole/Command` in a new document.',
  ],
  examples: [{ title: 'Print a line', properties: { executable: 'echo', arguments: ['Configured.'] } }],
  model,
  runsCommand: true,
  operations: { get: {}, set: { return: 'stateAndDiff', implementsPretest: true } },
  get(input, host) {
    host.log('warn', 'RunCommandOnSet is not idempotent: every set runs its command. DscConsole/Command has guards.');
    return Promise.resolve(stateOf(readInput(model(), input)));
  },
  async apply(_change, input, host) {
    const command = readInput(model(), input);
    const exitCode = (await tryTool(command.executable, command.arguments ?? [], host)).exitCode ?? ENDED_BY_SIGNAL;
    const isExpected = exitCode === 0 || exitCode === command.exitCode;
    return { state: stateOf({ ...command, exitCode }), changed: isExpected ? [] : ['exitCode'] };
  },
});
