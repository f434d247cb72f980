import { PLAN_CHANGED } from '#shared/run/events';
import type { RunView } from '#shared/run/run-view';
import { create } from 'zustand';
import type { OpenDocument } from '../documents/document-store';
import { useNavigation } from '../window/navigation-store';
import { chosenIn, type LeftOut } from './plan-selection';
import { cancelRun, runDocument, runs, startRun } from './run-store';

interface Review {
  /** The document whose preview waits for a decision. */
  readonly documentId?: string;
  readonly leftOut: LeftOut;
  readonly keepGoing: boolean;
}

export const useReview = create<Review>(() => ({ leftOut: new Set(), keepGoing: false }));

/** The view is then that of the new preview. */
export const hasPlanChanged = ({ problems }: RunView): boolean => problems.some(({ code }) => code === PLAN_CHANGED);

/** Applying always begins with a fresh preview: an earlier one may no longer be true of the machine. */
export async function reviewChanges(document: OpenDocument, only?: readonly string[]): Promise<void> {
  await runDocument(document, 'preview', () =>
    useReview.setState({ documentId: document.id, leftOut: new Set(), keepGoing: false }),
  );
  const [wanted, roots] = [new Set(only), runs.get(document.id)?.view.roots ?? []];
  if (only) useReview.setState({ leftOut: new Set(roots.filter((key) => !wanted.has(key))) });
}

export function closeReview(): void {
  const { documentId } = useReview.getState();
  if (documentId !== undefined) cancelRun(documentId);
  useReview.setState({ documentId: undefined });
}

/** Applies the order of the preview under its seal. If the engine finds that broken, the new plan is put up. */
export async function applyReviewed(): Promise<void> {
  const review = useReview.getState();
  const { documentId, leftOut, keepGoing } = review;
  const preview = runs.get(documentId);
  if (documentId === undefined || !preview) return;
  const { order, view } = preview;
  const chosen = chosenIn(view, leftOut);
  const only = chosen.size < view.roots.length ? [...chosen] : undefined;
  closeReview();
  // The dialog would hand the keyboard back to Apply, which is disabled while the run lasts.
  useNavigation.setState({ entering: true });
  await startRun(documentId, { ...order, operation: 'set', reviewed: view.seal, only, keepGoing, elevate: true });
  const ended = runs.get(documentId);
  if (ended && hasPlanChanged(ended.view) && useReview.getState().documentId === undefined) useReview.setState(review);
}
