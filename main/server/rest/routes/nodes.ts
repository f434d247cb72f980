import { dirname } from 'node:path';
import { z } from 'zod';
import { readDocument } from '#shared/document/read';
import { warningsTo } from '#shared/problem/diagnostic';
import type { WorkspaceEdit } from '#shared/scopes/edit-workspace';
import { effectiveValues } from '#shared/scopes/effective';
import { sourcesByPath } from '#shared/scopes/merge';
import { configurationOf, tagsOf, type Workspace } from '#shared/scopes/workspace';
import { parseStrictly } from '#shared/text/parse';
import { anyObject, byName, looseModel } from '#shared/value/model';
import { readSource } from '../../../engine/input/read-source';
import { API, assignmentModel, type Assignment } from '../../../fleet/agent/protocol';
import { JobMaker } from '../../../fleet/push/job-maker';
import { resolveNode } from '../../../workspace/scopes/resolve-node';
import { ScopedFolder } from '../../../workspace/scopes/scoped-folder';
import { redactAssignment } from '../redact-assignment';
import { defineRoute, namedBody, requireAccessToNode } from '../route';

const tagsModel = byName(z.string()).describe("The node's value for each scope type.");

const nodeModel = looseModel({
  id: z.string().describe('Its name.'),
  tags: tagsModel,
  configuration: z.string().optional().describe('The document that is assigned to it.'),
}).meta({ title: 'Node' });

const nodeIn = (workspace: Workspace, id: string): z.output<typeof nodeModel> => ({
  id,
  tags: new Map(tagsOf(workspace, id)),
  configuration: configurationOf(workspace, id),
});

export const nodeRoutes = [
  defineRoute({
    method: 'get',
    path: `${API}/nodes`,
    summary: 'List the nodes.',
    response: z.array(nodeModel),
    async handle({ workspace }) {
      const current = await workspace.read();
      return Array.from(current.nodes.keys(), (id) => nodeIn(current, id));
    },
  }),
  defineRoute({
    method: 'post',
    path: `${API}/nodes`,
    summary: 'Add a node.',
    body: namedBody({ tags: tagsModel.optional() }),
    response: nodeModel,
    creates: true,
    async handle({ body: { id: node, tags = new Map<string, string>() }, workspace, context }) {
      const tagging = Array.from(tags, ([scope, value]): WorkspaceEdit => ({ kind: 'tag', node, scope, value }));
      return nodeIn(await workspace.edit([{ kind: 'addNode', node }, ...tagging], context), node);
    },
  }),
  defineRoute({
    method: 'get',
    path: `${API}/nodes/{nodeId}`,
    summary: 'Read a node.',
    forNodes: true,
    response: nodeModel,
    async handle({ params: { nodeId }, principal, workspace }) {
      requireAccessToNode(principal, nodeId);
      return nodeIn(await workspace.read(), nodeId);
    },
  }),
  defineRoute({
    method: 'delete',
    path: `${API}/nodes/{nodeId}`,
    summary: 'Remove a node, and revoke its tokens. Its reports and its parameter files stay.',
    async handle({ params: { nodeId }, workspace, context }) {
      await workspace.edit([{ kind: 'removeNode', node: nodeId }], context);
    },
  }),
  defineRoute({
    method: 'get',
    path: `${API}/nodes/{nodeId}/configuration`,
    summary: "Read the node's document, with its parameters and the files that it needs.",
    forNodes: true,
    response: assignmentModel,
    async handle({ params: { nodeId }, principal, workspace, context }): Promise<Assignment> {
      requireAccessToNode(principal, nodeId);
      // An agent looks its secrets up itself, so that no token gives access to this machine's vaults.
      const request = {
        file: await workspace.locateDocumentOf(nodeId),
        operation: 'test',
        leavesSecretsToNodes: true,
      } as const;
      const maker = await JobMaker.open(request, await workspace.catalog(), context);
      const { job, files } = await maker.payloadFor({ name: nodeId, scopes: tagsOf(await workspace.read(), nodeId) });
      const whole = { document: job.path, text: job.text, parameters: job.parameters, files };
      return principal.node === undefined ? redactAssignment(whole, await workspace.catalog(), context) : whole;
    },
  }),
  defineRoute({
    method: 'get',
    path: `${API}/nodes/{nodeId}/parameters`,
    summary: "Read the node's merged parameters, and the layer that each came from.",
    forNodes: true,
    response: looseModel({ parameters: anyObject.describe('Secure values are masked.'), sources: byName(z.string()) }),
    async handle({ params: { nodeId }, principal, workspace, context }) {
      requireAccessToNode(principal, nodeId);
      const file = await workspace.locateDocumentOf(nodeId);
      const { document } = readDocument({
        parsed: parseStrictly(await readSource(file, await workspace.catalog(), context)),
        path: [],
      });
      const folder = await ScopedFolder.open(dirname(file), warningsTo(context.log));
      const resolution = await resolveNode(folder, document.parameters, { node: nodeId });
      const { values, sources } = await effectiveValues(document, resolution);
      return { parameters: values, sources: sourcesByPath(sources) };
    },
  }),
];
