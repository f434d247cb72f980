import { confirm } from '../ui/components/Confirm';
import { toast } from '../ui/components/Toasts';
import { documentById, isUnsaved, removeDocument } from './documents/document-store';
import { saveDocument } from './documents/saving';
import { isRunning } from './runs/run-store';

/** Refuses while the document has a run in progress, and offers to save unsaved edits first. */
export async function closeDocument(id: string): Promise<void> {
  const document = documentById(id);
  if (!document) return;
  if (isRunning(id)) {
    toast({ tone: 'warning', title: `${document.name} is still running`, detail: 'Cancel the run, or let it end.' });
    return;
  }
  if (isUnsaved(document)) {
    const choice = await confirm({
      title: `Save the changes to ${document.name}?`,
      message: 'They are lost if you close it without saving.',
      choices: ["Don't save", 'Save'],
    });
    if (choice === undefined || (choice === 'Save' && !(await saveDocument(id)))) return;
  }
  removeDocument(id);
}
