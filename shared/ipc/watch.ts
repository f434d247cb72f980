import { z } from 'zod';
import { LONGEST_INTERVAL_SECONDS, type Check } from '../run/compliance';
import { call } from './contract';
import { documentInput } from './runs';

export const watchCalls = {
  /** Checks immediately and then at each interval, until it is cancelled. */
  watch: call({
    input: documentInput.extend({
      intervalSeconds: z.number().min(1).max(LONGEST_INTERVAL_SECONDS),
      remediate: z.boolean(),
    }),
    progress: z.custom<Check>(),
    output: z.void(),
    paths: ({ path, parametersFile }) => [path, parametersFile],
    changesMachine: ({ remediate }) => remediate,
  }),
};

export const notificationCalls = {
  /** Shows a desktop notification. Clicking it brings the window to the front. */
  notify: call({ input: z.strictObject({ title: z.string(), body: z.string() }), output: z.void() }),
};
