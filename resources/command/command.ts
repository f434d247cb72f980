import { z } from 'zod';
import { byName, numeric, strictModel } from '#shared/value/model';
import { pathText } from '../disk/paths';
import { defineResource } from '../kit/define-resource';
import { mayBeSecret, option, readOnly } from '../kit/property';
import type { Desired } from '../kit/provider';
import { localCommands } from './local-commands';

const invocation = () => ({
  executable: pathText().describe('A path, or a name to find on PATH.'),
  arguments: z.array(mayBeSecret(z.string())).optional().describe('They reach the program as they are, with no shell.'),
});

const properties = () => ({
  ...invocation(),
  workingDirectory: option(pathText().optional()).describe(
    "Where the command and its guards run. By default, the document's folder.",
  ),
  environment: option(byName(mayBeSecret(z.string())).optional()).describe('Variables for the command and its guards.'),
  creates: option(pathText().optional()).describe(
    'The command does not run if this path exists, and fails if it does not create it. It starts at the working directory.',
  ),
  onlyIf: option(strictModel(invocation()).optional()).describe('The command runs only if this one exits with 0.'),
  unless: option(strictModel(invocation()).optional()).describe('The command does not run if this one exits with 0.'),
  exitCodes: option(z.array(numeric(z.int())).min(1, 'must hold at least one code').default([0])).describe(
    'The exit codes that mean success. Any other fails the instance.',
  ),
  done: z.boolean().default(true).describe('False in a state when the command has to run. Leave it out of a document.'),
  exitCode: readOnly(numeric(z.int())).describe('The exit code, in the state after a set that ran the command.'),
});
export type CommandState = Desired<typeof properties>;

export const command = defineResource({
  type: 'DscConsole/Command',
  description: 'Runs a command, unless a guard says that its work is done.',
  tags: ['command', 'script'],
  remarks: [
    'The command runs when every guard that is given allows it, so with no guard it runs at every set and never passes a test. Guards run in a get, a test and a preview too, and must change nothing.',
    'There is no shell. For pipes or variables, name one: `executable: sh` with `arguments: [-c, …]`. Output goes to the trace, and its last lines into the error if the command fails.',
  ],
  examples: [
    {
      title: 'Initialise the data once',
      properties: { executable: 'touch', arguments: ['initialised'], creates: 'initialised' },
    },
    {
      title: 'Make the spool if it is missing',
      properties: {
        executable: 'mkdir',
        arguments: ['spool'],
        unless: { executable: 'test', arguments: ['-d', 'spool'] },
      },
    },
  ],
  properties,
  same: { done: (desired, actual) => actual.done === true || !desired.done },
  runsCommand: true,
  fileAccess: 'read',
  providers: [localCommands],
});
