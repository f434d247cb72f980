import { z } from 'zod';
import { OPERATIONS } from '../run/events';
import { anyObject } from '../value/model';
import { call } from './contract';
import type { PackedEvent } from './packed-event';

/** A document, and all that decides its meaning. */
export const documentInput = z.strictObject({
  /** As it stands in the editor, saved or not. */
  text: z.string(),
  /** Relative paths in the document start at this file's folder, or without one at the home folder. */
  path: z.string().optional(),
  /** What messages call a document that has no path. */
  name: z.string().optional(),
  /** These three supply values, and the later ones win. */
  node: z.string().optional(),
  parametersFile: z.string().optional(),
  parameters: anyObject.optional(),
});
export type DocumentInput = z.output<typeof documentInput>;

const runInput = documentInput.extend({
  operation: z.enum(OPERATIONS),
  /** Run just these instances, by name or key, and what they depend on. */
  only: z.array(z.string()).optional(),
  keepGoing: z.boolean().optional(),
  /** The `planHash` of the reviewed preview. Without one that still holds, a set only previews. */
  reviewed: z.string().optional(),
  /** Prompt once, if any instance needs elevation. */
  elevate: z.boolean().optional(),
});
export type RunInput = z.output<typeof runInput>;

export const runCalls = {
  /**
   * Every event of the run comes as progress, down to a failure or a cancellation in `finished`. The call itself fails
   * only if it is refused or the engine crashes.
   */
  run: call({
    input: runInput,
    progress: z.custom<PackedEvent>(),
    output: z.void(),
    paths: ({ path, parametersFile }) => [path, parametersFile],
    changesMachine: ({ operation }) => operation === 'set',
  }),
};
