import { referenceTo, type ResourceMessage, type TryResult } from '#shared/ipc/catalog';
import type { ResourceEntry } from '#shared/manifest/entry';
import type { Exchange } from '#shared/run/exchange';
import { EMPTY_MAP, type ValueMap } from '#shared/value/value';
import { create } from 'zustand';
import { keyOfVersion } from '../../stores/catalog/type-list';
import { api } from '../../stores/ipc';
import { toLoadable, type Loadable } from '../../ui/components/loadable';
import { applyChange, type FormChange } from '../../ui/schema-form/change';

export interface ResourceCall {
  readonly operation: TryResult['operation'];
  readonly input?: ValueMap;
  readonly result: Loadable<TryResult>;
  readonly messages: readonly ResourceMessage[];
  readonly exchanges: readonly Exchange[];
  readonly cancel: () => void;
}

/** The input and results of trying out one type. Kept in memory only, as the input may hold secrets. */
interface TypeState {
  readonly input: ValueMap;
  /** The last get or test. */
  readonly trial?: ResourceCall;
  /** The last export. */
  readonly listing?: ResourceCall;
}

const MAX_MESSAGES = 200;
const UNUSED: TypeState = { input: EMPTY_MAP };

const useTypeStates = create<Partial<Record<string, TypeState>>>(() => ({}));

export const useTypeState = (entry: ResourceEntry): TypeState =>
  useTypeStates((states) => states[keyOfVersion(entry)] ?? UNUSED);

function update(entry: ResourceEntry, change: (state: TypeState) => Partial<TypeState>): void {
  const key = keyOfVersion(entry);
  useTypeStates.setState(({ [key]: state = UNUSED }) => ({ [key]: { ...state, ...change(state) } }));
}

export function changeInput(entry: ResourceEntry, change: FormChange): void {
  update(entry, ({ input }) => ({ input: applyChange(input, change) }));
}

export async function tryResource(
  entry: ResourceEntry,
  operation: TryResult['operation'],
  input?: ValueMap,
): Promise<void> {
  const slot = operation === 'export' ? 'listing' : 'trial';
  const controller = new AbortController();
  let call: ResourceCall = {
    operation,
    input,
    result: { status: 'loading' },
    messages: [],
    exchanges: [],
    cancel: () => controller.abort(),
  };
  const show = (change: Partial<ResourceCall>): void => {
    call = { ...call, ...change };
    update(entry, () => ({ [slot]: call }));
  };
  const onProgress = (batch: readonly (ResourceMessage | Exchange)[]): void =>
    show({
      messages: [...call.messages, ...batch.filter((item) => 'level' in item)].slice(-MAX_MESSAGES),
      exchanges: [...call.exchanges, ...batch.filter((item) => 'command' in item)],
    });

  show({});
  const request = { resource: referenceTo(entry), operation, input: input?.size ? input : undefined };
  const result = await toLoadable(api.tryResource(request, { signal: controller.signal, onProgress }));
  if (controller.signal.aborted) update(entry, () => ({ [slot]: undefined }));
  else show({ result });
}
