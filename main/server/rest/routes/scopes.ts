import { z } from 'zod';
import { layerId, layerParts } from '#shared/scopes/layers';
import { requireName } from '#shared/scopes/names';
import { requireScopeType, type Workspace } from '#shared/scopes/workspace';
import { looseModel, numeric, strictModel } from '#shared/value/model';
import { API } from '../../../fleet/agent/protocol';
import { changeText } from '../../../workspace/scopes/edit-scopes';
import { ScopedFolder } from '../../../workspace/scopes/scoped-folder';
import { defineRoute, namedBody } from '../route';

const id = z.string().describe('Its name.');
const scopeTypeModel = looseModel({ id, precedence: numeric(z.int()).describe('From 1. A higher one wins.') }).meta({
  title: 'Scope type',
});
const scopeValueModel = looseModel({ id, scopeTypeId: z.string() }).meta({ title: 'Scope value' });
const tagModel = strictModel({ nodeId: z.string(), scopeTypeId: z.string(), scopeValueId: z.string() }).meta({
  title: 'Node tag',
});

const scopeTypesIn = ({ scopes }: Workspace): z.output<typeof scopeTypeModel>[] =>
  scopes.map((name, index) => ({ id: name, precedence: index + 1 }));

const tagsIn = ({ nodes }: Workspace): z.output<typeof tagModel>[] =>
  [...nodes].flatMap(([nodeId, tags]) =>
    Array.from(tags, ([scopeTypeId, scopeValueId]) => ({ nodeId, scopeTypeId, scopeValueId })),
  );

export const scopeRoutes = [
  defineRoute({
    method: 'get',
    path: `${API}/scope-types`,
    summary: 'List the scope types, from broad to narrow.',
    response: z.array(scopeTypeModel),
    handle: async ({ workspace }) => scopeTypesIn(await workspace.read()),
  }),
  defineRoute({
    method: 'post',
    path: `${API}/scope-types`,
    summary: 'Add a scope type, as the narrowest.',
    body: namedBody({}),
    response: scopeTypeModel,
    creates: true,
    handle: async ({ body, workspace, context }) =>
      scopeTypesIn(await workspace.edit([{ kind: 'addScope', scope: body.id }], context)).at(-1),
  }),
  defineRoute({
    method: 'delete',
    path: `${API}/scope-types/{scopeTypeId}`,
    summary: 'Remove a scope type that no node uses.',
    handle: ({ params, workspace, context }) =>
      workspace.edit([{ kind: 'removeScope', scope: params.scopeTypeId }], context),
  }),
  defineRoute({
    method: 'get',
    path: `${API}/scope-types/{scopeTypeId}/values`,
    summary: 'List the values of a scope type: those that a node has, and those that have a folder.',
    response: z.array(scopeValueModel),
    async handle({ params: { scopeTypeId }, workspace }) {
      const current = await workspace.read();
      requireScopeType(current, scopeTypeId);
      const folders = await workspace.listDocumentFolders();
      const layers = await Promise.all(folders.map((folder) => new ScopedFolder(folder, current).layerIds()));
      const inFolders = layers
        .flat()
        .map(layerParts)
        .flatMap(({ type, value }) => (type === scopeTypeId ? (value ?? []) : []));
      const inUse = [...current.nodes.values()].flatMap((tags) => tags.get(scopeTypeId) ?? []);
      return [...new Set([...inUse, ...inFolders])].sort().map((value) => ({ id: value, scopeTypeId }));
    },
  }),
  defineRoute({
    method: 'post',
    path: `${API}/scope-types/{scopeTypeId}/values`,
    summary: 'Add a value, as an empty parameter file beside each assigned document. A file that is there stays.',
    body: namedBody({}),
    response: scopeValueModel,
    creates: true,
    async handle({ params: { scopeTypeId }, body, workspace, context }) {
      const current = await workspace.read();
      requireScopeType(current, scopeTypeId);
      const layer = layerId(scopeTypeId, requireName('scope value', body.id));
      for (const folder of await workspace.listDocumentFolders()) {
        await changeText(
          await new ScopedFolder(folder, current).layerPath(layer),
          context,
          ({ text }) => text || 'parameters: {}\n',
        );
      }
      return { id: body.id, scopeTypeId };
    },
  }),
  defineRoute({
    method: 'get',
    path: `${API}/node-tags`,
    summary: "List the nodes' scope values.",
    query: { nodeId: z.string().optional().describe('Only those of this node.') },
    response: z.array(tagModel),
    handle: async ({ query, workspace }) =>
      tagsIn(await workspace.read()).filter(({ nodeId }) => nodeId === (query.nodeId ?? nodeId)),
  }),
  defineRoute({
    method: 'post',
    path: `${API}/node-tags`,
    summary: 'Give a node a scope value, in place of any that it has for that scope type.',
    body: tagModel,
    response: tagModel,
    creates: true,
    async handle({ body, workspace, context }) {
      await workspace.edit(
        [{ kind: 'tag', node: body.nodeId, scope: body.scopeTypeId, value: body.scopeValueId }],
        context,
      );
      return body;
    },
  }),
  defineRoute({
    method: 'delete',
    path: `${API}/node-tags/{nodeId}/{scopeTypeId}`,
    summary: "Take away a node's value for a scope type.",
    handle: ({ params, workspace, context }) =>
      workspace.edit([{ kind: 'tag', node: params.nodeId, scope: params.scopeTypeId }], context),
  }),
];
