import { asFailure } from '#shared/problem/failure';
import { shouldNotify, summarizeCheck, type Check, type Compliance } from '#shared/run/compliance';
import type { InstanceState } from '#shared/run/events';
import { create } from 'zustand';
import { onDocumentClosed, type OpenDocument } from '../../stores/documents/document-store';
import { api } from '../../stores/ipc';
import type { ParameterInputs } from '../../stores/parameters/parameter-inputs';
import { inputsOf } from '../../stores/parameters/parameter-store';
import { collectWatchValues } from '../../stores/parameters/run-values';
import { confirm } from '../../ui/components/Confirm';
import { runInBackground, toastFailure } from '../../ui/components/Toasts';

export const COMPLIANCE: Record<Compliance, { readonly word: string; readonly state: InstanceState }> = {
  compliant: { word: 'Compliant', state: 'matches' },
  drifted: { word: 'Drifted', state: 'differs' },
  remediated: { word: 'Remediated', state: 'changed' },
  failed: { word: 'Failed', state: 'failed' },
};

export interface Watch {
  readonly intervalSeconds: number;
  readonly remediate: boolean;
  /** The oldest comes first. */
  readonly checks: readonly Check[];
  /** Present while the watch runs: the text and parameter inputs that it started with. */
  readonly active?: { readonly text: string; readonly inputs: ParameterInputs; readonly controller: AbortController };
}

export const UNWATCHED: Watch = { intervalSeconds: 15 * 60, remediate: false, checks: [] };
const CHECKS_KEPT = 2000;

/** By the id of the document. */
export const useWatches = create<Partial<Record<string, Watch>>>(() => ({}));

const watchOf = (id: string): Watch => useWatches.getState()[id] ?? UNWATCHED;

export function updateWatch(id: string, change: Partial<Watch>): void {
  useWatches.setState({ [id]: { ...watchOf(id), ...change } });
}

export function stopWatch(id: string): void {
  watchOf(id).active?.controller.abort();
  updateWatch(id, { active: undefined });
}

onDocumentClosed((id) => {
  stopWatch(id);
  useWatches.setState(({ [id]: _closed, ...open }) => open, true);
});

function record({ id, name }: OpenDocument, check: Check): void {
  const { checks } = watchOf(id);
  updateWatch(id, { checks: [...checks.slice(1 - CHECKS_KEPT), check] });
  if (!shouldNotify(check, checks.at(-1))) return;
  const notification = { title: `${COMPLIANCE[check.status].word}: ${name}`, body: summarizeCheck(check) };
  runInBackground('A notification could not be shown', () => api.notify(notification));
}

const consentToRemediate = ({ name }: OpenDocument, { node }: ParameterInputs) =>
  confirm({
    title: `Keep applying ${name}${node === undefined ? '' : `, with the values of ${node}`}?`,
    message:
      'Whenever a check finds drift, starting now, the document is applied as it stands, with no review. ' +
      'Each apply is in the history.',
    choices: ['Watch and remediate'],
    destructive: true,
  });

export async function startWatch(document: OpenDocument): Promise<void> {
  const { id, text, path, name } = document;
  const { intervalSeconds, remediate } = watchOf(id);
  const values = await collectWatchValues(document);
  if (!values) return;
  const inputs = inputsOf(id);
  if (remediate && !(await consentToRemediate(document, inputs))) return;
  stopWatch(id);
  const controller = new AbortController();
  const { signal } = controller;
  updateWatch(id, { active: { text, inputs, controller } });
  const onProgress = (checks: readonly Check[]): void => {
    if (!signal.aborted) for (const check of checks) record(document, check);
  };
  try {
    await api.watch({ text, path, name, ...values, intervalSeconds, remediate }, { signal, onProgress });
  } catch (error) {
    if (asFailure(error).kind !== 'cancelled') toastFailure(`The watch of ${document.name} has stopped`, error);
  }
  if (!signal.aborted) stopWatch(id);
}
