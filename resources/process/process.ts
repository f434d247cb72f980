import { z } from 'zod';
import { failure } from '#shared/problem/failure';
import { refusal } from '#shared/problem/refusal';
import { numeric, strictModel } from '#shared/value/model';
import { once } from '#shared/value/once';
import { toMap } from '#shared/value/plain';
import type { ValueMap } from '#shared/value/value';
import type { Host } from '../kit/built-in';
import { defineBuiltIn, readInput } from '../kit/define-built-in';
import { listProcesses } from './running-processes';

const FIELDS = ['pid', 'name', 'cmdline'] as const;

const model = once(() =>
  strictModel({
    pid: numeric(z.int()).optional().describe('The id of the process.'),
    name: z.string().optional().describe("The file name of the process's executable."),
    cmdline: z.string().optional().describe('Its arguments with spaces between, or empty if they cannot be read.'),
    _exist: z.boolean().default(true).describe('Whether such a process should be running.'),
  }),
);

async function findProcess(input: ValueMap | undefined, host: Host): Promise<ValueMap> {
  const wanted = readInput(model(), input);
  const given = FIELDS.filter((field) => wanted[field] !== undefined);
  if (given.length === 0) throw failure('invalid', "Give the 'pid', 'name' or 'cmdline' of the process.");
  const found = (await listProcesses(host)).find((each) => given.every((field) => each[field] === wanted[field]));
  return toMap(found ?? { ...wanted, _exist: false });
}

export const runningProcess = defineBuiltIn({
  type: 'Microsoft/Process',
  version: '0.1.0',
  description: 'Lists the running processes, or tests that one is running.',
  remarks: ['Of several processes that match, it reports the lowest `pid`. A set never starts or ends a process.'],
  examples: [{ title: 'The first process runs', properties: { pid: 1 } }],
  exporting: {
    stage: 'services',
    when: 'inventory',
    // Omit the PID (transient) and command line (may hold a password). Skip kernel threads, whose names change.
    createAnnotator:
      () =>
      ({ cmdline }) => ({ leaveOut: ['pid', 'cmdline'], isExcluded: cmdline === '' }),
  },
  model,
  operations: { get: {}, set: { return: 'state' }, test: { return: 'state' }, export: {} },
  get: findProcess,
  apply({ action }) {
    const cause = action === 'create' ? 'No such process is running' : 'The process is running';
    return Promise.reject(refusal(`${cause}, and Microsoft/Process never starts or ends one.`));
  },
  export: async (_input, host) => (await listProcesses(host)).map(toMap),
});
