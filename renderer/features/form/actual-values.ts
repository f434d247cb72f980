import { unpackEvent } from '#shared/ipc/packed-event';
import type { OutlineNode } from '#shared/language/analysis/outline';
import { actualValues } from '#shared/language/edit/actual-values';
import { failure, Failure } from '#shared/problem/failure';
import { applyEvents, EMPTY_RUN } from '#shared/run/run-view';
import { formatPath, isMap, type ValueMap } from '#shared/value/value';
import { analyses } from '../../stores/analysis/analysis-store';
import { documentById, type OpenDocument } from '../../stores/documents/document-store';
import { afterEdits, dataOf, editOrWarn } from '../../stores/editing/edit-queue';
import { api } from '../../stores/ipc';
import { collectRunValues } from '../../stores/parameters/run-values';
import { requestFor } from '../../stores/runs/run-store';
import { toast } from '../../ui/components/Toasts';
import { pathToNode } from '../../ui/outline/outline-nodes';
import { mapAt } from './form-target';

/** Runs a real `get` of the document, so that expressions in the key properties are evaluated as in any run. */
async function readActualState(
  document: OpenDocument,
  node: OutlineNode,
  signal: AbortSignal,
): Promise<ValueMap | undefined> {
  const values = await collectRunValues(document);
  if (!values || signal.aborted) return undefined;
  const [top = node] = pathToNode(analyses.get(document.id)?.outline.nodes ?? [], node.id);
  let view = EMPTY_RUN;
  await api.run(
    { ...requestFor(document, 'get'), ...values, only: [top.name] },
    { signal, onProgress: (events) => (view = applyEvents(view, events.map(unpackEvent))) },
  );
  const instances = [...view.instances.values()];
  const outcome = instances.find(({ path }) => formatPath(path) === node.id)?.outcome;
  if (isMap(outcome?.actual)) return outcome.actual;
  const problems = [...view.problems, ...instances.flatMap((instance) => instance.outcome?.problems ?? [])];
  throw problems.length > 0
    ? new Failure('failed', problems)
    : failure('failed', `'${node.name}' is skipped, so it was not read.`);
}

/** Sets the instance's desired properties to the machine's actual values. */
export async function fillFromMachine(
  id: string,
  node: OutlineNode,
  schema: ValueMap | undefined,
  signal: AbortSignal,
): Promise<void> {
  const document = await afterEdits(() => documentById(id));
  if (!document) return;
  const state = await readActualState(document, node, signal);
  if (!state || signal.aborted) return;
  if (documentById(id)?.text !== document.text) throw failure('failed', 'The document changed meanwhile. Try again.');
  if (state.get('_exist') === false) {
    toast({ tone: 'accent', title: `'${node.name}' is not on this machine`, detail: 'The form stays as it is.' });
    return;
  }
  const { properties, kept, withheld } = actualValues(mapAt(dataOf(id), [...node.path, 'properties']), state, schema);
  if (!(await editOrWarn(id, { kind: 'fill', at: node.path, properties }))) return;
  const notes = {
    'Taken from the machine': [...properties.keys()],
    'Left as expressions': kept,
    'Left out as secret': withheld,
  };
  toast({
    tone: 'success',
    title:
      properties.size > 0
        ? `'${node.name}' now has the actual values`
        : `There was nothing to change in '${node.name}'`,
    detail: Object.entries(notes)
      .flatMap(([note, names]) => (names.length > 0 ? `${note}: ${names.join(', ')}.` : []))
      .join('\n'),
  });
}
