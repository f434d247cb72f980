import { dirname } from 'node:path';
import { packEvent } from '#shared/ipc/packed-event';
import type { DocumentInput, runCalls } from '#shared/ipc/runs';
import type { Diagnostic } from '#shared/problem/diagnostic';
import type { RunEvent } from '#shared/run/events';
import { run } from '../../../apply/apply';
import { newHashKey, reviewedByHash } from '../../../apply/fingerprint';
import type { Context } from '../../../engine/context';
import type { Configuration } from '../../../engine/run/request';
import { resolveParameters } from '../../../workspace/scopes/resolve-node';
import type { EngineHandlers } from '../session';

/** It has no catalog: like the command line, a run must see what is installed now. */
export async function readConfiguration(input: DocumentInput, { cwd }: Context): Promise<Configuration> {
  const { text, path, name = 'untitled' } = input;
  const document = { file: path ?? name, text };
  const configRoot = path === undefined ? cwd : dirname(path);
  const warnings: Diagnostic[] = [];
  const parameters = await resolveParameters(input, document, configRoot, (warning) => warnings.push(warning));
  return { document, configRoot, parameters, warnings };
}

const planHashing = { key: newHashKey() };

export const runHandlers: EngineHandlers<typeof runCalls> = {
  async run({ operation, only, keepGoing, reviewed = '', elevate, ...document }, { context, report }) {
    const configuration = await readConfiguration(document, context);
    const onEvent = (event: RunEvent): void => report(packEvent(event));
    const announceCheck = ({ kind }: RunEvent): void => {
      if (kind === 'started') onEvent({ kind: 'waiting', reason: 'Checking that the plan still holds.' });
    };
    await run(
      {
        ...configuration,
        operation,
        only,
        keepGoing,
        assumeUnchanged: operation === 'test' || operation === 'get',
        elevation: elevate ? 'ask' : 'defer',
        startedBy: 'console',
        planHashing,
        reviewed: reviewedByHash(configuration, reviewed, planHashing),
        planObserver: { onEvent: announceCheck },
        onEvent,
      },
      context,
    );
  },
};
