import type { CommandId } from '#shared/commands';
import type { Format } from '#shared/text/syntax';
import { isLegacyWinGet, proposeConversion } from '../features/workspace/conversion-store';
import { analyses } from '../stores/analysis/analysis-store';
import { loadCatalog } from '../stores/catalog/catalog-store';
import { closeDocument } from '../stores/close-document';
import { activateNeighbour, activeDocument, useDocuments, type OpenDocument } from '../stores/documents/document-store';
import { newDocument, showOpened } from '../stores/documents/opening';
import { saveDocument } from '../stores/documents/saving';
import { closeWorkspace, useWorkspace } from '../stores/documents/workspace-store';
import { afterEdits } from '../stores/editing/edit-queue';
import {
  deleteSelected,
  duplicateSelected,
  hasSelection,
  moveSelected,
  pickType,
} from '../stores/editing/instance-commands';
import { api } from '../stores/ipc';
import { reviewChanges } from '../stores/runs/review-store';
import { cancelRun, isRunning, runDocument } from '../stores/runs/run-store';
import type { Action } from '../stores/window/commands';
import { enterScreen, enterWorkTab, toggleMaximized, useNavigation } from '../stores/window/navigation-store';
import { togglePane } from '../stores/window/pane-store';
import { toggleSidebar } from './configurations/Sidebar';

/** Builds an action that works on the active document, after its pending edits. */
function onDocument(run: (document: OpenDocument) => unknown, when: (id: string) => boolean = () => true): Action {
  return {
    run: () =>
      afterEdits(() => {
        const document = activeDocument();
        return document && run(document);
      }),
    isEnabled() {
      const document = activeDocument();
      return document !== undefined && when(document.id);
    },
  };
}

const conversionTo = (format: Format): Action =>
  onDocument(
    (document) => proposeConversion(document, format),
    (id) => analyses.get(id)?.format !== format,
  );

const isIdle = (id: string): boolean => !isRunning(id);
const hasSeveralDocuments = (): boolean => useDocuments.getState().documents.length > 1;

/** What each command of shared/commands.ts does. An action that is seldom used can `import()` its code. */
export const ACTIONS: Record<CommandId, Action> = {
  newDocument: { run: () => newDocument() },
  openFile: { run: async () => showOpened(await api.chooseFiles()) },
  openFolder: { run: async () => showOpened(await api.chooseFolder()) },
  exportMachine: {
    async run() {
      enterScreen('export');
      await (await import('../features/export/export-store')).startExport();
    },
  },
  save: onDocument(({ id }) => saveDocument(id)),
  saveAs: onDocument(({ id }) => saveDocument(id, { askWhere: true })),
  convertToYaml: conversionTo('yaml'),
  convertToJson: conversionTo('json'),
  convertWinGet: onDocument(proposeConversion, (id) => isLegacyWinGet(analyses.get(id))),
  closeDocument: onDocument(({ id }) => closeDocument(id)),
  closeFolder: { run: closeWorkspace, isEnabled: () => useWorkspace.getState().folder !== undefined },

  addInstance: onDocument(({ id }) => pickType({ documentId: id, at: [] })),
  duplicateInstance: onDocument(({ id }) => duplicateSelected(id), hasSelection),
  moveInstanceUp: onDocument(({ id }) => moveSelected(id, -1), hasSelection),
  moveInstanceDown: onDocument(({ id }) => moveSelected(id, 1), hasSelection),
  deleteInstance: onDocument(({ id }) => deleteSelected(id), hasSelection),

  showPalette: { run: () => useNavigation.setState({ paletteOpen: true }) },
  showConfigurations: { run: () => enterScreen('configurations') },
  showResources: { run: () => enterScreen('resources') },
  showExport: { run: () => enterScreen('export') },
  showHistory: { run: () => enterScreen('history') },
  showScopes: { run: () => enterScreen('scopes') },
  showFleet: { run: () => enterScreen('fleet') },
  showSettings: { run: () => enterScreen('settings') },
  showForm: onDocument(() => enterWorkTab('form')),
  showResults: onDocument(() => enterWorkTab('results')),
  showGraph: onDocument(() => enterWorkTab('graph')),
  showParameters: onDocument(() => enterWorkTab('parameters')),
  toggleMaximized: onDocument(toggleMaximized),
  toggleSidebar: { run: toggleSidebar },
  togglePanel: onDocument(() => togglePane('panel')),
  nextDocument: { run: () => activateNeighbour(1), isEnabled: hasSeveralDocuments },
  previousDocument: { run: () => activateNeighbour(-1), isEnabled: hasSeveralDocuments },

  test: onDocument((document) => runDocument(document, 'test'), isIdle),
  preview: onDocument((document) => runDocument(document, 'preview'), isIdle),
  apply: onDocument(reviewChanges, isIdle),
  cancelRun: onDocument(({ id }) => cancelRun(id), isRunning),
  refreshCatalog: { run: () => loadCatalog({ refresh: true }) },
};
