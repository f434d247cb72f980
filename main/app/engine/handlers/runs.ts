import { dirname } from 'node:path';
import { suppliedFrom } from '#shared/document/parameter-source';
import type { runCalls } from '#shared/ipc/runs';
import { createRunner } from '../../../workspace/runs/runner';
import type { EngineHandlers } from '../session';

export const runHandlers: EngineHandlers<typeof runCalls> = {
  // A run is not given the session's catalog: like the command line, it must see what is installed now.
  async run({ text, path, name = 'untitled', parameters, ...options }, { context, report }) {
    await createRunner({ startedBy: 'console', journal: 'all' })(
      {
        ...options,
        document: { file: path ?? name, text },
        configRoot: path === undefined ? context.cwd : dirname(path),
        parameters: parameters && suppliedFrom(parameters),
        onEvent: report,
      },
      context,
    );
  },
};
