import { newDocument } from '../../stores/documents/opening';
import { refreshWorkspace } from '../../stores/documents/workspace-store';
import { api } from '../../stores/ipc';
import { toast } from '../../ui/components/Toasts';
import { useExport } from './export-store';

const name = 'machine.dsc.yaml';

/** Asked for anew, since the text on the screen may be a tick behind. */
const currentText = async (): Promise<string> =>
  (await api.writeExport({ ids: [...useExport.getState().ticked] })).text;

export async function openExport(): Promise<void> {
  newDocument({ name, text: await currentText() });
}

export async function saveExport(): Promise<void> {
  const saving = await api.saveDocumentAs({ name, text: await currentText(), encoding: 'utf-8' });
  if (saving.status !== 'saved') return;
  toast({ tone: 'success', title: `${saving.document.name} is saved`, detail: saving.document.path });
  await refreshWorkspace();
}
