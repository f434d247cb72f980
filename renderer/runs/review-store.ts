import { create } from 'zustand';
import type { OpenDocument } from '../documents/document-store';
import { cancelRun, runDocument, runs, startRun } from './run-store';

/** The document whose preview waits for a decision. */
export const useReview = create<{ readonly documentId?: string }>(() => ({}));

/** Applying always begins with a fresh preview: an earlier one may no longer be true of the machine. */
export async function reviewChanges(document: OpenDocument): Promise<void> {
  useReview.setState({ documentId: document.id });
  await runDocument(document, 'preview');
}

export function closeReview(): void {
  const { documentId } = useReview.getState();
  if (documentId !== undefined) cancelRun(documentId);
  useReview.setState({ documentId: undefined });
}

/** Applies the order of the preview, and not the document, so that what runs is exactly what was reviewed. */
export async function applyReviewed({ keepGoing }: { readonly keepGoing: boolean }): Promise<void> {
  const { documentId } = useReview.getState();
  const preview = runs.get(documentId);
  if (documentId === undefined || !preview) return;
  closeReview();
  await startRun(documentId, { ...preview.order, operation: 'set', keepGoing });
}
