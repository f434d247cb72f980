import type { Diagnostic } from '#shared/problem/diagnostic';
import { keepAnalysed } from '../analysis/analysis-store';
import { loadCatalog } from '../catalog/catalog-store';
import { SEVERITY_TONES } from '../components/DiagnosticList';
import { usePanes } from '../components/pane-store';
import { attempt, toast } from '../components/Toasts';
import { showOpened } from '../documents/opening';
import { reportUnsaved, saveAllAndClose } from '../documents/saving';
import { api, subscribe } from '../ipc';
import { keepValuesCurrent } from '../parameters/keep-values';
import { followFolder } from '../workspace/folder';
import { followIncludes } from '../workspace/includes';
import { followOpenFiles } from '../workspace/outside-changes';
import { keepUnsaved, showRecovered } from '../workspace/recovery';
import { handleShortcut, runUnlessAsking } from './commands';
import { keepFocus } from './keep-focus';
import { useSession } from './session-store';

function showNotice({ severity, message, hint }: Diagnostic): void {
  toast({ tone: SEVERITY_TONES[severity], title: message, detail: hint });
}

/** Joins the page to the main process, and fills the stores that the first render needs. */
export async function connect(): Promise<void> {
  subscribe('command', runUnlessAsking);
  subscribe('opened', showOpened);
  subscribe('notice', showNotice);
  subscribe('preferences', (preferences) => useSession.setState({ preferences }));
  subscribe('saveAndClose', () => attempt('The window could not be closed', saveAllAndClose));
  keepFocus();
  window.addEventListener('keydown', handleShortcut, { capture: true });
  reportUnsaved();
  keepAnalysed();
  keepValuesCurrent();
  followOpenFiles();
  followFolder();
  followIncludes();

  const { opened, recovered, notices, ...session } = await api.start();
  useSession.setState(session);
  usePanes.setState(session.preferences.panes);
  recovered.forEach(showRecovered);
  keepUnsaved();
  showOpened(opened);
  notices.forEach(showNotice);
  void loadCatalog();
}
