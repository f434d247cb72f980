import { run } from '#main/apply/apply';
import type { RunRequest } from '#main/engine/run/request';
import { DOCUMENT_SCHEMA_URI } from '#shared/document/schema-uri';
import type { Operation, RunEvent } from '#shared/run/events';
import { applyEvents, EMPTY_RUN } from '#shared/run/run-view';
import { formatYaml } from '#shared/text/format-yaml';
import { toPlain, toValue } from '#shared/value/plain';
import { contextIn } from './context';
import type { Folder } from './folder';

export const documentText = (keys: object) => formatYaml(toValue({ $schema: DOCUMENT_SCHEMA_URI, ...keys }));

export const echo = (name: string, output: unknown = name, keys: object = {}) => ({
  name,
  type: 'Microsoft.DSC.Debug/Echo',
  properties: { output },
  ...keys,
});

export const file = (path: string, content: string, keys: object = {}) => ({
  name: path,
  type: 'DscConsole/File',
  properties: { path, content },
  ...keys,
});

export const group = (name: string, resources: object[], keys: object = {}) => ({
  name,
  type: 'Microsoft.DSC/Group',
  properties: { $schema: DOCUMENT_SCHEMA_URI, resources },
  ...keys,
});

/** Runs a document, given as text or as its keys, as if it stood in the folder. A set is `config set`'s, unless it says otherwise. */
export async function runIn(
  folder: Folder,
  operation: Operation,
  document: string | object,
  { signal, ...request }: Partial<RunRequest> & { signal?: AbortSignal } = {},
) {
  const { context } = await contextIn(folder, { signal });
  const events: RunEvent[] = [];
  const text = typeof document === 'string' ? document : documentText(document);
  const onEvent = (event: RunEvent) => {
    events.push(event);
    request.onEvent?.(event);
  };
  const report = await run(
    {
      operation,
      document: { file: 'site.yaml', text },
      configRoot: folder.root,
      dscCompatible: operation === 'set',
      ...request,
      onEvent,
    },
    context,
  );
  const view = applyEvents(EMPTY_RUN, events);
  return {
    events,
    view,
    plan: report.plan,
    failure: report.failure,
    printed: report.printed && toPlain(report.printed),
    /** Each instance's state, by name. */
    states: Object.fromEntries([...view.instances.values()].map(({ name, state }) => [name, state])),
  };
}
