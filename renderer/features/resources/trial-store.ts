import { referenceTo, type ResourceMessage, type Trial } from '#shared/ipc/catalog';
import type { ResourceEntry } from '#shared/manifest/entry';
import type { Exchange } from '#shared/run/exchange';
import { EMPTY_MAP, type ValueMap } from '#shared/value/value';
import { create } from 'zustand';
import { keyOfVersion } from '../../stores/catalog/type-list';
import { api } from '../../stores/ipc';
import { settled, type Loadable } from '../../ui/components/loadable';
import { applyChange, type FormChange } from '../../ui/schema-form/change';

export interface Attempt {
  readonly operation: Trial['operation'];
  readonly input?: ValueMap;
  readonly result: Loadable<Trial>;
  readonly messages: readonly ResourceMessage[];
  readonly exchanges: readonly Exchange[];
  readonly cancel: () => void;
}

/** What the user has done with one type. It lives in memory only, since the input may hold secrets. */
interface Bench {
  readonly input: ValueMap;
  /** The last get or test. */
  readonly trial?: Attempt;
  /** The last export. */
  readonly listing?: Attempt;
}

const MOST_MESSAGES = 200;
const UNUSED: Bench = { input: EMPTY_MAP };

const useBenches = create<Partial<Record<string, Bench>>>(() => ({}));

export const useBench = (entry: ResourceEntry): Bench =>
  useBenches((benches) => benches[keyOfVersion(entry)] ?? UNUSED);

function update(entry: ResourceEntry, change: (bench: Bench) => Partial<Bench>): void {
  const key = keyOfVersion(entry);
  useBenches.setState(({ [key]: bench = UNUSED }) => ({ [key]: { ...bench, ...change(bench) } }));
}

export function changeInput(entry: ResourceEntry, change: FormChange): void {
  update(entry, ({ input }) => ({ input: applyChange(input, change) }));
}

export async function tryResource(
  entry: ResourceEntry,
  operation: Trial['operation'],
  input?: ValueMap,
): Promise<void> {
  const slot = operation === 'export' ? 'listing' : 'trial';
  const controller = new AbortController();
  let attempt: Attempt = {
    operation,
    input,
    result: { status: 'loading' },
    messages: [],
    exchanges: [],
    cancel: () => controller.abort(),
  };
  const show = (change: Partial<Attempt>): void => {
    attempt = { ...attempt, ...change };
    update(entry, () => ({ [slot]: attempt }));
  };
  const onProgress = (batch: readonly (ResourceMessage | Exchange)[]): void =>
    show({
      messages: [...attempt.messages, ...batch.filter((item) => 'level' in item)].slice(-MOST_MESSAGES),
      exchanges: [...attempt.exchanges, ...batch.filter((item) => 'command' in item)],
    });

  show({});
  const order = { resource: referenceTo(entry), operation, input: input?.size ? input : undefined };
  const result = await settled(api.tryResource(order, { signal: controller.signal, onProgress }));
  if (controller.signal.aborted) update(entry, () => ({ [slot]: undefined }));
  else show({ result });
}
