import { buildExportedDocument, inDocumentOrder, type ExportedDocument } from '#shared/export/document';
import type { ExportedInstance } from '#shared/export/instance';
import type { exportCalls, ListedInstance } from '#shared/ipc/export';
import { failure } from '#shared/problem/failure';
import { formatYaml } from '#shared/text/format-yaml';
import { formatJson } from '#shared/value/json';
import { holdsSecret, isSecret } from '#shared/value/value';
import { listInstances, type ListRequest } from '../../../engine/export/list-instances';
import { listExportSources } from '../../../engine/export/sources';
import { testExport } from '../../../engine/export/test-export';
import type { EngineHandlers } from '../session';

const MAX_SUMMARY_LENGTH = 200;

/** What the latest export has found so far. An id is an index into this list. */
let latest: ExportedInstance[] = [];

function describe(instance: ExportedInstance, id: number): ListedInstance {
  const { name, label, chosen, properties } = instance;
  const parts = [...properties]
    .filter(([, value]) => value !== label && !isSecret(value))
    .map(([key, value]) =>
      `${key}: ${typeof value === 'string' ? value : formatJson(value)}`.slice(0, MAX_SUMMARY_LENGTH),
    );
  return {
    id,
    name,
    summary: parts.join(' · ').slice(0, MAX_SUMMARY_LENGTH),
    chosen,
    hasSecret: holdsSecret(properties),
  };
}

function documentOf(ids: readonly number[]): ExportedDocument {
  const instances = ids.flatMap((id) => latest[id] ?? []);
  if (instances.length < ids.length)
    throw failure('failed', 'The export is no longer there.', { hint: 'Export again.' });
  return buildExportedDocument(instances);
}

export const exportHandlers: EngineHandlers<typeof exportCalls> = {
  async exportChoices(_input, { context, catalog, onLog }) {
    const warnings: string[] = [];
    onLog((level, text) => (level === 'warn' || level === 'error') && warnings.push(text));
    const sources = await listExportSources(await catalog(), context);
    return { types: sources.map(({ entry: _entry, builtIn: _builtIn, ...type }) => type), warnings };
  },

  async listExport({ types, paths }, { context, catalog: search, report }) {
    const found: ExportedInstance[] = (latest = []);
    const onEvent: ListRequest['onEvent'] = (event) => {
      if (event.kind !== 'listed') report(event);
      else
        report({
          ...event,
          instances: inDocumentOrder(event.instances).map((each) => describe(each, found.push(each) - 1)),
        });
    };
    const catalog = await search();
    const sources = (await listExportSources(catalog, context)).filter(({ type }) => types.includes(type));
    await listInstances({ sources, paths, catalog, onEvent }, context);
  },

  writeExport({ ids }) {
    const { document, secureValues } = documentOf(ids);
    return { text: formatYaml(document), secureParameters: secureValues.size };
  },

  async testExport({ ids }, { context, catalog, report }) {
    await testExport(documentOf(ids), { catalog: await catalog(), onEvent: report }, context);
  },
};
