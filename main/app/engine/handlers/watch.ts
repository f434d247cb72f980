import type { watchCalls } from '#shared/ipc/watch';
import { SecretLedger } from '#shared/value/secret-ledger';
import { createRunner } from '../../../workspace/runs/runner';
import { watchDrift } from '../../../workspace/watch/watch-drift';
import type { EngineHandlers } from '../session';
import { configurationOf } from './runs';

export const watchHandlers: EngineHandlers<typeof watchCalls> = {
  watch: ({ intervalSeconds, remediate, ...document }, { context, signal, report }) =>
    watchDrift({
      // Nobody may be there to answer a prompt.
      source: async () => ({ ...(await configurationOf(document, context)), elevation: 'defer' }),
      sink: report,
      intervalSeconds,
      remediate,
      // Its checks would soon crowd every other run out of the history.
      run: createRunner({ startedBy: 'console', journal: 'sets' }),
      newContext: () => Promise.resolve({ ...context, secrets: new SecretLedger() }),
      signal,
    }),
};
