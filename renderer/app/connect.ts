import type { Diagnostic } from '#shared/problem/diagnostic';
import { watchOpenFiles } from '../features/workspace/external-changes';
import { watchWorkspaceFolder } from '../features/workspace/folder';
import { watchIncludes } from '../features/workspace/includes';
import { showRecovered, startAutosave } from '../features/workspace/recovery';
import { startAnalysis } from '../stores/analysis/analysis-store';
import { loadCatalog } from '../stores/catalog/catalog-store';
import { showOpened } from '../stores/documents/opening';
import { saveAllAndClose, trackUnsavedDocuments } from '../stores/documents/saving';
import { api, subscribe } from '../stores/ipc';
import { startParameterSync } from '../stores/parameters/parameter-sync';
import { handleShortcut, registerActions, runUnlessDialogOpen } from '../stores/window/commands';
import { usePanes } from '../stores/window/pane-store';
import { useSession } from '../stores/window/session-store';
import { SEVERITY_TONES } from '../ui/components/DiagnosticList';
import { keepFocus } from '../ui/components/keep-focus';
import { runInBackground, toast } from '../ui/components/Toasts';
import { ACTIONS } from './actions';

function showNotice({ severity, message, hint }: Diagnostic): void {
  toast({ tone: SEVERITY_TONES[severity], title: message, detail: hint });
}

/** Subscribes to the main process's events, and fills the stores that the first render needs. */
export async function connect(): Promise<void> {
  registerActions(ACTIONS);
  subscribe('command', runUnlessDialogOpen);
  subscribe('opened', showOpened);
  subscribe('notice', showNotice);
  subscribe('preferences', (preferences) => useSession.setState({ preferences }));
  subscribe('saveAndClose', () => runInBackground('The window could not be closed', saveAllAndClose));
  keepFocus();
  window.addEventListener('keydown', handleShortcut, { capture: true });
  trackUnsavedDocuments();
  startAnalysis();
  startParameterSync();
  watchOpenFiles();
  watchWorkspaceFolder();
  watchIncludes();

  const { opened, recovered, notices, ...session } = await api.start();
  useSession.setState(session);
  usePanes.setState(session.preferences.panes);
  recovered.forEach(showRecovered);
  startAutosave();
  showOpened(opened);
  notices.forEach(showNotice);
  void loadCatalog();
}
