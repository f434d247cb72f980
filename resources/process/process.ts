import { z } from 'zod';
import { failure } from '#shared/problem/failure';
import { numeric, strictModel } from '#shared/value/model';
import { once } from '#shared/value/once';
import { toMap } from '#shared/value/plain';
import type { ValueMap } from '#shared/value/value';
import type { Call, Host } from '../kit/built-in';
import { defineBuiltIn, readInput } from '../kit/define-built-in';
import { refusal } from '../kit/refusal';
import { runningProcesses } from './running-processes';

const FIELDS = ['pid', 'name', 'cmdline'] as const;

const model = once(() =>
  strictModel({
    pid: numeric(z.int()).optional().describe('The id of the process.'),
    name: z.string().optional().describe("The file name of the process's executable."),
    cmdline: z.string().optional().describe('Its arguments with spaces between, or empty if they cannot be read.'),
    _exist: z.boolean().default(true).describe('Whether such a process should be running.'),
  }),
);

async function lookUp({ input }: Call, host: Host): Promise<{ state: ValueMap; isAsDesired: boolean }> {
  const wanted = readInput(model(), input);
  const given = FIELDS.filter((field) => wanted[field] !== undefined);
  if (given.length === 0) throw failure('invalid', "Give the 'pid', 'name' or 'cmdline' of the process.");
  const found = (await runningProcesses(host)).find((each) => given.every((field) => each[field] === wanted[field]));
  return { state: toMap(found ?? { ...wanted, _exist: false }), isAsDesired: wanted._exist === (found !== undefined) };
}

const get = async (call: Call, host: Host): Promise<ValueMap[]> => [(await lookUp(call, host)).state];

export const runningProcess = defineBuiltIn({
  type: 'Microsoft/Process',
  version: '0.1.0',
  description: 'Lists the running processes, or tests that one is running.',
  remarks: ['Of several processes that match, it reports the lowest `pid`. A set never starts or ends a process.'],
  examples: [{ title: 'The first process runs', properties: { pid: 1 } }],
  exporting: {
    stage: 'services',
    when: 'inventory',
    // An id does not last, and a command line may hold a password. The kernel's threads have none, and change names.
    noteTaker:
      () =>
      ({ cmdline }) => ({ leaveOut: ['pid', 'cmdline'], isPassedOver: cmdline === '' }),
  },
  model,
  operations: {
    get: { run: get },
    set: {
      return: 'state',
      async run(call, host) {
        const { state, isAsDesired } = await lookUp(call, host);
        if (isAsDesired) return [state];
        const cause = state.has('_exist') ? 'No such process is running' : 'The process is running';
        throw refusal(`${cause}, and Microsoft/Process never starts or ends one.`);
      },
    },
    test: { return: 'state', run: get },
    export: { run: async (_call, host) => (await runningProcesses(host)).map(toMap) },
  },
});
