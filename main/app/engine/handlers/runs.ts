import { dirname } from 'node:path';
import { suppliedFrom } from '#shared/document/parameter-source';
import type { DocumentOrder, runCalls } from '#shared/ipc/runs';
import type { Context } from '../../../engine/context';
import type { Configuration } from '../../../engine/run/request';
import { createRunner } from '../../../workspace/runs/runner';
import type { EngineHandlers } from '../session';

/** It has no catalog: like the command line, a run must see what is installed now. */
export function configurationOf(order: DocumentOrder, { cwd }: Context): Configuration {
  const { text, path, name = 'untitled', parameters } = order;
  return {
    document: { file: path ?? name, text },
    configRoot: path === undefined ? cwd : dirname(path),
    parameters: parameters && suppliedFrom(parameters),
  };
}

export const runHandlers: EngineHandlers<typeof runCalls> = {
  async run({ operation, only, keepGoing, reviewed = '', elevate, ...document }, { context, report }) {
    await createRunner({ startedBy: 'console', journal: 'all' })(
      {
        ...configurationOf(document, context),
        operation,
        only,
        keepGoing,
        assumeUnchanged: operation === 'test' || operation === 'get',
        isSealed: true,
        reviewed,
        elevation: elevate ? 'ask' : 'defer',
        onEvent: report,
      },
      context,
    );
  },
};
