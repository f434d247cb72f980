import type { ExportEvent } from '#shared/export/types';
import type { ExportText, FoundInstance } from '#shared/ipc/export';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { asFailure } from '#shared/problem/failure';
import type { RunEvent } from '#shared/run/events';
import { applyEvents, EMPTY_RUN, type RunView } from '#shared/run/run-view';
import { create } from 'zustand';
import { api } from '../../stores/ipc';
import { loadOffer, pickedTypes, useChoice } from './choice-store';
import { applyEvent, hasEnded, waitingListing, type Listing } from './listings';

export interface ExportState {
  readonly status: 'notStarted' | 'listing' | 'listed' | 'cancelled';
  readonly listings: readonly Listing[];
  /** What the user has ticked or cleared. Any other instance is ticked if an administrator chose it. */
  readonly touched: ReadonlyMap<number, boolean>;
  /** The ids of what goes into the document. It is a new list whenever that changes. */
  readonly ticked: readonly number[];
  /** The document, and the `ticked` that it was written for. */
  readonly written?: ExportText & { readonly ticked: readonly number[] };
  readonly test?: { readonly view: RunView; readonly ticked: readonly number[] };
  /** What went wrong with the export as a whole. */
  readonly problems?: readonly Diagnostic[];
}

const NOT_STARTED: ExportState = { status: 'notStarted', listings: [], touched: new Map(), ticked: [] };

export const useExport = create<ExportState>(() => NOT_STARTED);

/** Of the listing or the test that is under way. */
let controller = new AbortController();
let isWriting = false;

function takeOver(): AbortController {
  controller.abort();
  return (controller = new AbortController());
}

export const cancelExport = (): void => controller.abort();

export const isTicked = ({ id, chosen }: FoundInstance, touched: ExportState['touched']): boolean =>
  touched.get(id) ?? chosen;

/** One request at a time, and then one for the latest ticks, however many came between. */
async function keepWritten(): Promise<void> {
  const { ticked, written } = useExport.getState();
  if (isWriting || ticked === written?.ticked) return;
  isWriting = true;
  const outcome = await api.writeExport({ ids: [...ticked] }).then(
    (text) => ({ written: { ...text, ticked } }),
    (error: unknown) => ({ problems: asFailure(error).diagnostics }),
  );
  isWriting = false;
  if (ticked === useExport.getState().ticked) useExport.setState(outcome);
  else await keepWritten();
}

function update(change: Partial<Pick<ExportState, 'listings' | 'touched'>>): void {
  const { listings, touched } = { ...useExport.getState(), ...change };
  const ticked = listings.flatMap(({ instances }) =>
    instances.flatMap((each) => (isTicked(each, touched) ? each.id : [])),
  );
  useExport.setState({ listings, touched, ticked });
  void keepWritten();
}

export function tick(instances: readonly FoundInstance[], ticked: boolean): void {
  update({ touched: new Map([...useExport.getState().touched, ...instances.map(({ id }) => [id, ticked] as const)]) });
}

export async function testExport(): Promise<void> {
  const own = takeOver();
  const { ticked } = useExport.getState();
  let view: RunView = { ...EMPTY_RUN, status: 'running', operation: 'test' };
  const onProgress = (events: readonly RunEvent[]): void => {
    view = applyEvents(view, events);
    if (controller === own) useExport.setState({ test: { view, ticked } });
  };
  onProgress([]);
  try {
    await api.testExport({ ids: [...ticked] }, { signal: own.signal, onProgress });
  } catch (error) {
    if (controller === own) useExport.setState({ test: undefined, problems: asFailure(error).diagnostics });
  }
}

/** Lists the picked types, and then tests what it found. */
export async function startExport(): Promise<void> {
  const own = takeOver();
  useExport.setState({ ...NOT_STARTED, status: 'listing' }, true);
  if (!useChoice.getState().offer) await loadOffer();
  const choice = useChoice.getState();
  const types = pickedTypes(choice);
  useExport.setState({ listings: types.map(waitingListing) });
  const onProgress = (events: readonly ExportEvent<FoundInstance>[]): void => {
    if (controller === own)
      update({ listings: useExport.getState().listings.map((each) => events.reduce(applyEvent, each)) });
  };
  const failure = await api
    .listExport({ types, paths: [...choice.paths] }, { signal: own.signal, onProgress })
    .catch(asFailure);
  if (controller !== own) return;
  const { listings, ticked } = useExport.getState();
  const isCancelled = own.signal.aborted;
  const problems = isCancelled ? undefined : failure?.diagnostics;
  useExport.setState({ status: isCancelled ? 'cancelled' : 'listed', listings: listings.filter(hasEnded), problems });
  if (!isCancelled && !failure && ticked.length > 0) await testExport();
}
