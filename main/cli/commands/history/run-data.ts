import { summarizeEntry, type PastRun, type RunEntry } from '#shared/history/past-run';
import { fullName, instancesInOrder } from '#shared/run/run-view';
import { toMap } from '#shared/value/plain';
import type { ValueMap } from '#shared/value/value';

export function entryData(entry: RunEntry): ValueMap {
  const counts = Object.fromEntries(Object.entries(entry.counts).filter(([, count]) => count > 0));
  return toMap({ ...entry, counts, summary: summarizeEntry(entry) });
}

export function runData({ entry, view, inFlight, text, parameters }: PastRun): ValueMap {
  const instances = instancesInOrder(view).map((instance) => {
    const { key, parent, name, type, state, outcome } = instance;
    const facts = { key, parent, name, type };
    return inFlight.includes(key) ? { ...facts, state: 'inFlight' } : { ...facts, state, ...outcome };
  });
  const { messages, problems, outputs, restarts } = view;
  const names = inFlight.flatMap((key) => view.instances.get(key) ?? []).map((instance) => fullName(view, instance));
  return new Map([
    ...entryData(entry),
    ...toMap({ inFlight: names, instances, messages, problems, outputs, restarts, parameters, document: text }),
  ]);
}
