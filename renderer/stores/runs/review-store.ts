import { PLAN_CHANGED } from '#shared/run/events';
import type { RunView } from '#shared/run/run-view';
import { create } from 'zustand';
import type { OpenDocument } from '../documents/document-store';
import { useNavigation } from '../window/navigation-store';
import { chosenIn, type ExcludedKeys } from './plan-selection';
import { cancelRun, runDocument, runs, startRun } from './run-store';

interface Review {
  /** The document whose preview waits for a decision. */
  readonly documentId?: string;
  readonly excluded: ExcludedKeys;
  readonly keepGoing: boolean;
}

export const useReview = create<Review>(() => ({ excluded: new Set(), keepGoing: false }));

/** Whether the engine refused an apply because the plan changed. The view then holds the new preview. */
export const hasPlanChanged = ({ problems }: RunView): boolean => problems.some(({ code }) => code === PLAN_CHANGED);

/** An apply always starts with a fresh preview, as the machine may have changed since an earlier one. */
export async function reviewChanges(document: OpenDocument, only?: readonly string[]): Promise<void> {
  await runDocument(document, 'preview', () =>
    useReview.setState({ documentId: document.id, excluded: new Set(), keepGoing: false }),
  );
  const [wanted, roots] = [new Set(only), runs.get(document.id)?.view.roots ?? []];
  if (only) useReview.setState({ excluded: new Set(roots.filter((key) => !wanted.has(key))) });
}

export function closeReview(): void {
  const { documentId } = useReview.getState();
  if (documentId !== undefined) cancelRun(documentId);
  useReview.setState({ documentId: undefined });
}

/** Applies the reviewed request. If the engine finds that the plan has changed, reopens the review with the new one. */
export async function applyReviewed(): Promise<void> {
  const review = useReview.getState();
  const { documentId, excluded, keepGoing } = review;
  const preview = runs.get(documentId);
  if (documentId === undefined || !preview) return;
  const { request, view } = preview;
  const chosen = chosenIn(view, excluded);
  const only = chosen.size < view.roots.length ? [...chosen] : undefined;
  closeReview();
  // Focus the work pane, or the closing dialog would return the focus to Apply, which is disabled during the run.
  useNavigation.setState({ workPaneWantsFocus: true });
  await startRun(documentId, { ...request, operation: 'set', reviewed: view.planHash, only, keepGoing, elevate: true });
  const ended = runs.get(documentId);
  if (ended && hasPlanChanged(ended.view) && useReview.getState().documentId === undefined) useReview.setState(review);
}
