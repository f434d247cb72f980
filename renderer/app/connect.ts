import type { Diagnostic } from '#shared/problem/diagnostic';
import { followFolder } from '../features/workspace/folder';
import { followIncludes } from '../features/workspace/includes';
import { followOpenFiles } from '../features/workspace/outside-changes';
import { keepUnsaved, showRecovered } from '../features/workspace/recovery';
import { keepAnalysed } from '../stores/analysis/analysis-store';
import { loadCatalog } from '../stores/catalog/catalog-store';
import { showOpened } from '../stores/documents/opening';
import { reportUnsaved, saveAllAndClose } from '../stores/documents/saving';
import { api, subscribe } from '../stores/ipc';
import { keepValuesCurrent } from '../stores/parameters/keep-values';
import { handleShortcut, registerActions, runUnlessAsking } from '../stores/window/commands';
import { usePanes } from '../stores/window/pane-store';
import { useSession } from '../stores/window/session-store';
import { SEVERITY_TONES } from '../ui/components/DiagnosticList';
import { keepFocus } from '../ui/components/keep-focus';
import { attempt, toast } from '../ui/components/Toasts';
import { ACTIONS } from './actions';

function showNotice({ severity, message, hint }: Diagnostic): void {
  toast({ tone: SEVERITY_TONES[severity], title: message, detail: hint });
}

/** Joins the page to the main process, and fills the stores that the first render needs. */
export async function connect(): Promise<void> {
  registerActions(ACTIONS);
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
