import { z } from 'zod';
import { nodeReportModel } from '#shared/fleet/report';
import { reportEntryModel } from '#shared/fleet/summary';
import { tagsOf } from '#shared/scopes/workspace';
import { looseModel } from '#shared/value/model';
import { API } from '../../../fleet/agent/protocol';
import { defineRoute, HttpError, requireAccessToNode } from '../route';

const MAX_PAGE_SIZE = 1000;

const scopeFilter = z
  .preprocess((given) => [given].flat(), z.array(z.string().regex(/^[^=]+=./, "must be written as 'Type=value'")))
  .transform(
    (pairs) => new Map(pairs.map((pair) => [pair.slice(0, pair.indexOf('=')), pair.slice(pair.indexOf('=') + 1)])),
  );

export const reportRoutes = [
  defineRoute({
    method: 'get',
    path: `${API}/reports`,
    summary: "List reports, the newest first. A node's token gets that node's.",
    forNodes: true,
    query: {
      node: z.string().optional().describe('Only those of this node.'),
      nodeId: z.string().optional().describe("The same as 'node'."),
      scope: scopeFilter
        .optional()
        .describe("Only those of nodes that had this scope value, as 'Type=value'. Repeatable."),
      document: z.string().optional().describe('Only those of this document.'),
      limit: z.coerce
        .number()
        .int()
        .min(1)
        .max(MAX_PAGE_SIZE)
        .optional()
        .describe('The size of a page: by default 100.'),
      after: z.string().optional().describe("The 'next' of the page before."),
    },
    response: looseModel({
      items: z.array(reportEntryModel),
      next: z.string().optional().describe('Absent on the last page.'),
    }),
    async handle({ query: { scope, nodeId, node = nodeId, ...query }, principal, workspace }) {
      if (node !== undefined) requireAccessToNode(principal, node);
      const { entries, next } = await workspace.reports.list({
        ...query,
        node: node ?? principal.node,
        scopes: scope,
      });
      return { items: entries, next };
    },
  }),
  defineRoute({
    method: 'post',
    path: `${API}/reports`,
    summary: "Store a node's report. Its scopes are taken from the workspace.",
    forNodes: true,
    body: nodeReportModel,
    response: reportEntryModel,
    creates: true,
    async handle({ body, principal, workspace }) {
      requireAccessToNode(principal, body.node);
      const scopes = new Map(tagsOf(await workspace.read(), body.node));
      return (await workspace.reports.add({ ...body, scopes, source: 'agent' })).entry;
    },
  }),
  defineRoute({
    method: 'get',
    path: `${API}/reports/{reportId}`,
    summary: 'Read a report, with the events of its run.',
    forNodes: true,
    response: nodeReportModel,
    async handle({ params: { reportId }, principal, workspace }) {
      const report = await workspace.reports.read(reportId);
      if (!report) throw new HttpError(404, 'not-found', `There is no report '${reportId}'.`);
      requireAccessToNode(principal, report.node);
      return report;
    },
  }),
];
