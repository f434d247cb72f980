import { toast } from '../../ui/components/Toasts';
import { api } from '../ipc';
import { shortPath } from './session-store';

/** Shows the Save dialog, and after saving shows a toast with this title. */
export async function saveReport(report: Parameters<typeof api.saveReport>[0], title: string): Promise<void> {
  const path = await api.saveReport(report);
  if (path !== undefined) toast({ tone: 'success', title, detail: shortPath(path) });
}
