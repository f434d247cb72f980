import type { ExportEvent } from '#shared/export/types';
import type { ExportText, ListedInstance } from '#shared/ipc/export';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { asFailure } from '#shared/problem/failure';
import type { RunEvent } from '#shared/run/events';
import { applyEvents, EMPTY_RUN, type RunView } from '#shared/run/run-view';
import { create } from 'zustand';
import { api } from '../../stores/ipc';
import { applyEvent, hasEnded, waitingListing, type Listing } from './listings';
import { loadExportableTypes, pickedTypes, useExportSelection } from './selection-store';

export interface ExportState {
  readonly status: 'notStarted' | 'listing' | 'listed' | 'cancelled';
  readonly listings: readonly Listing[];
  /** Checkboxes that the user has changed, by instance id. Other instances default to their `chosen` flag. */
  readonly overrides: ReadonlyMap<number, boolean>;
  /** The ids of what goes into the document. It is a new list whenever that changes. */
  readonly ticked: readonly number[];
  /** The document, and the `ticked` that it was written for. */
  readonly written?: ExportText & { readonly ticked: readonly number[] };
  readonly test?: { readonly view: RunView; readonly ticked: readonly number[] };
  /** What went wrong with the export as a whole. */
  readonly problems?: readonly Diagnostic[];
}

const NOT_STARTED: ExportState = { status: 'notStarted', listings: [], overrides: new Map(), ticked: [] };

export const useExport = create<ExportState>(() => NOT_STARTED);

/** Cancels the listing or test in progress. */
let controller = new AbortController();
let isWriting = false;

function replaceController(): AbortController {
  controller.abort();
  return (controller = new AbortController());
}

export const cancelExport = (): void => controller.abort();

export const isTicked = ({ id, chosen }: ListedInstance, overrides: ExportState['overrides']): boolean =>
  overrides.get(id) ?? chosen;

/** Regenerates the document for the ticked instances. Changes during a request lead to one more request. */
async function regenerateDocument(): Promise<void> {
  const { ticked, written } = useExport.getState();
  if (isWriting || ticked === written?.ticked) return;
  isWriting = true;
  const outcome = await api.writeExport({ ids: [...ticked] }).then(
    (text) => ({ written: { ...text, ticked } }),
    (error: unknown) => ({ problems: asFailure(error).diagnostics }),
  );
  isWriting = false;
  if (ticked === useExport.getState().ticked) useExport.setState(outcome);
  else await regenerateDocument();
}

function update(change: Partial<Pick<ExportState, 'listings' | 'overrides'>>): void {
  const { listings, overrides } = { ...useExport.getState(), ...change };
  const ticked = listings.flatMap(({ instances }) =>
    instances.flatMap((each) => (isTicked(each, overrides) ? each.id : [])),
  );
  useExport.setState({ listings, overrides, ticked });
  void regenerateDocument();
}

export function tick(instances: readonly ListedInstance[], ticked: boolean): void {
  update({
    overrides: new Map([...useExport.getState().overrides, ...instances.map(({ id }) => [id, ticked] as const)]),
  });
}

export async function testExport(): Promise<void> {
  const own = replaceController();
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
  const own = replaceController();
  useExport.setState({ ...NOT_STARTED, status: 'listing' }, true);
  if (!useExportSelection.getState().available) await loadExportableTypes();
  const selection = useExportSelection.getState();
  const types = pickedTypes(selection);
  useExport.setState({ listings: types.map(waitingListing) });
  const onProgress = (events: readonly ExportEvent<ListedInstance>[]): void => {
    if (controller === own)
      update({ listings: useExport.getState().listings.map((each) => events.reduce(applyEvent, each)) });
  };
  const failure = await api
    .listExport({ types, paths: [...selection.paths] }, { signal: own.signal, onProgress })
    .catch(asFailure);
  if (controller !== own) return;
  const { listings, ticked } = useExport.getState();
  const isCancelled = own.signal.aborted;
  const problems = isCancelled ? undefined : failure?.diagnostics;
  useExport.setState({ status: isCancelled ? 'cancelled' : 'listed', listings: listings.filter(hasEnded), problems });
  if (!isCancelled && !failure && ticked.length > 0) await testExport();
}
