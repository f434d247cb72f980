import { z } from 'zod';
import { OPERATIONS, type RunEvent } from '../state/events';
import { anyObject } from '../value/model';
import { call } from './contract';

const runOrder = z.strictObject({
  operation: z.enum(OPERATIONS),
  /** As it stands in the editor, saved or not. */
  text: z.string(),
  /** Relative paths in the document start at this file's folder, or without one at the home folder. */
  path: z.string().optional(),
  /** What messages call a document that has no path. */
  name: z.string().optional(),
  parameters: anyObject.optional(),
  /** Run just these instances, by name or key, and what they depend on. */
  only: z.array(z.string()).optional(),
  keepGoing: z.boolean().optional(),
});
export type RunOrder = z.output<typeof runOrder>;

export const runCalls = {
  /**
   * All news of the run comes as progress, down to a failure or a cancellation in `finished`. The call itself fails
   * only if it is refused or the engine crashes.
   */
  run: call({
    input: runOrder,
    progress: z.custom<RunEvent>(),
    output: z.void(),
    paths: ({ path }) => [path],
    changesMachine: ({ operation }) => operation === 'set',
  }),
};
