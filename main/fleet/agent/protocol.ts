import { z } from 'zod';
import { anyObject, looseModel } from '#shared/value/model';
import { filesModel, insidePath } from '../push/job';

export const API = '/api/v1';

/** Plain HTTP is allowed only for loopback hosts. Takes the name as `URL.hostname` gives it. */
export const isLoopback = (hostname: string): boolean => /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/.test(hostname);

/** Everything that an agent needs for a run, from a single read of the workspace. */
export const assignmentModel = looseModel({
  document: insidePath.describe("The document's path from the workspace."),
  text: z.string(),
  parameters: anyObject.describe("The node's merged values."),
  files: filesModel.describe('The files that the document includes or copies, by their paths from the workspace.'),
  masked: z
    .boolean()
    .optional()
    .describe("Whether secrets or the content of files were left out, as they are for the admin's token."),
}).meta({ title: 'Node configuration' });
export type Assignment = z.output<typeof assignmentModel>;
