import type { watchCalls } from '#shared/ipc/watch';
import { KnownSecrets } from '#shared/value/known-secrets';
import { watchDrift } from '../../../apply/watch';
import type { EngineHandlers } from '../session';
import { readConfiguration } from './runs';

export const watchHandlers: EngineHandlers<typeof watchCalls> = {
  watch: ({ intervalSeconds, remediate, ...document }, { context, signal, report }) =>
    watchDrift({
      // Nobody may be there to answer a prompt.
      source: async () => ({ ...(await readConfiguration(document, context)), elevation: 'defer' }),
      sink: report,
      intervalSeconds,
      remediate,
      startedBy: 'console',
      newContext: () => Promise.resolve({ ...context, secrets: new KnownSecrets() }),
      signal,
    }),
};
