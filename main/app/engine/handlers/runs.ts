import { dirname } from 'node:path';
import { packEvent } from '#shared/ipc/packed-event';
import type { DocumentInput, runCalls } from '#shared/ipc/runs';
import { createRunner } from '../../../apply/runner';
import type { Context } from '../../../engine/context';
import type { Configuration } from '../../../engine/run/request';
import { resolveParameters } from '../../../workspace/scopes/resolve-node';
import type { EngineHandlers } from '../session';

/** It has no catalog: like the command line, a run must see what is installed now. */
export async function configurationOf(order: DocumentInput, { cwd }: Context): Promise<Configuration> {
  const { text, path, name = 'untitled' } = order;
  const document = { file: path ?? name, text };
  const configRoot = path === undefined ? cwd : dirname(path);
  return { document, configRoot, parameters: await resolveParameters(order, document, configRoot) };
}

export const runHandlers: EngineHandlers<typeof runCalls> = {
  async run({ operation, only, keepGoing, reviewed = '', elevate, ...document }, { context, report }) {
    await createRunner({ startedBy: 'console', journal: 'all' })(
      {
        ...(await configurationOf(document, context)),
        operation,
        only,
        keepGoing,
        assumeUnchanged: operation === 'test' || operation === 'get',
        isSealed: true,
        reviewed,
        elevation: elevate ? 'ask' : 'defer',
        onEvent: (event) => report(packEvent(event)),
      },
      context,
    );
  },
};
