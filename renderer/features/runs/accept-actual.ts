import type { InstanceView } from '#shared/run/run-view';
import { documentById, fileOf } from '../../stores/documents/document-store';
import { editDocument } from '../../stores/documents/edit-document';
import { runDocument, runs } from '../../stores/runs/run-store';
import { attempt } from '../../ui/components/Toasts';

/** Writes the machine's value into the document, and checks again, so that the next value can be accepted too. */
export function acceptActualIn(documentId: string, instance: InstanceView, property: string): void {
  attempt(`The actual ${property} was not accepted`, async () => {
    const { acceptActual } = await import('#shared/language/edit/accept-actual');
    const [document, run] = [documentById(documentId), runs.get(documentId)];
    if (!document || !run) return;
    const source = { file: run.view.file ?? fileOf(document), text: document.text };
    await editDocument(documentId, acceptActual(source, instance, property));
    const edited = documentById(documentId);
    if (edited) await runDocument(edited, run.order.operation);
  });
}
