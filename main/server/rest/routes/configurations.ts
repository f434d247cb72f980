import { z } from 'zod';
import { looseModel, strictModel } from '#shared/value/model';
import { API } from '../../../fleet/agent/protocol';
import { exists } from '../../../workspace/files/exists';
import { defineRoute, HttpError } from '../route';

const file = z.string().min(1).describe("The document's path from the workspace.");
const entryModel = looseModel({ id: z.string().describe("A node's name, or a pattern with *."), file }).meta({
  title: 'Configuration',
});

export const configurationRoutes = [
  defineRoute({
    method: 'get',
    path: `${API}/configurations`,
    summary: 'List which document is assigned to which nodes.',
    response: z.array(entryModel),
    handle: async ({ workspace }) =>
      Array.from((await workspace.read()).configurations, ([id, path]) => ({ id, file: path })),
  }),
  defineRoute({
    method: 'put',
    path: `${API}/configurations/{id}`,
    summary: 'Assign a document of the workspace to a node, or to all that match a pattern.',
    body: strictModel({ file }),
    response: entryModel,
    async handle({ params: { id }, body, workspace, context }) {
      if (!(await exists(await workspace.locate(body.file))))
        throw new HttpError(400, 'no-document', `The workspace has no file '${body.file}'.`);
      await workspace.edit([{ kind: 'assign', nodes: id, file: body.file }], context);
      return { id, file: body.file };
    },
  }),
  defineRoute({
    method: 'delete',
    path: `${API}/configurations/{id}`,
    summary: 'Take an assignment away. The document stays.',
    async handle({ params: { id }, workspace, context }) {
      if (!(await workspace.read()).configurations.has(id))
        throw new HttpError(404, 'not-found', `No document is assigned to '${id}'.`);
      await workspace.edit([{ kind: 'assign', nodes: id }], context);
    },
  }),
];
