import type { Diagnostic } from '#shared/problem/diagnostic';
import ExportIcon from '@mui/icons-material/FileDownloadOutlined';
import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import { useEffect } from 'react';
import { useCatalog } from '../../stores/catalog/catalog-store';
import { newDocument } from '../../stores/documents/opening';
import { refreshWorkspace } from '../../stores/documents/workspace-store';
import { api } from '../../stores/ipc';
import { DiagnosticList } from '../../ui/components/DiagnosticList';
import { ScreenHeader } from '../../ui/components/Headers';
import { Pane } from '../../ui/components/layout';
import { useIsNarrow } from '../../ui/components/narrow-window';
import { EmptyView } from '../../ui/components/Placeholders';
import { runInBackground, toast } from '../../ui/components/Toasts';
import { color, hairline } from '../../ui/theme/tokens';
import { Split } from '../../views/Split';
import { DocumentPane } from './DocumentPane';
import { cancelExport, startExport, useExport } from './export-store';
import { InstanceList } from './InstanceList';
import type { Listing } from './listings';
import { loadExportableTypes, pickedTypes, useExportSelection } from './selection-store';
import { TypePicker } from './TypePicker';

const EXPORT_NAME = 'machine.dsc.yaml';

/** Generates the text again, as the text on screen may not reflect the latest checkbox change. */
const currentText = async (): Promise<string> =>
  (await api.writeExport({ ids: [...useExport.getState().ticked] })).text;

async function openExport(): Promise<void> {
  newDocument({ name: EXPORT_NAME, text: await currentText() });
}

async function saveExport(): Promise<void> {
  const saving = await api.saveDocumentAs({ name: EXPORT_NAME, text: await currentText(), encoding: 'utf-8' });
  if (saving.status !== 'saved') return;
  toast({ tone: 'success', title: `${saving.document.name} is saved`, detail: saving.document.path });
  await refreshWorkspace();
}

function StartButton({ variant, children }: { readonly variant?: 'contained'; readonly children: string }) {
  const isPossible = useExportSelection((selection) => pickedTypes(selection).length > 0);
  return (
    <Button
      data-landing={isPossible || undefined}
      variant={variant}
      disabled={!isPossible}
      onClick={() => void startExport()}
    >
      {children}
    </Button>
  );
}

function Actions() {
  const isBusy = useExport(({ status, test }) => status === 'listing' || test?.view.status === 'running');
  const isReady = useExport(({ status, ticked }) => status !== 'listing' && ticked.length > 0);
  return (
    <>
      {isBusy ? <Button onClick={cancelExport}>Cancel</Button> : <StartButton>Export again</StartButton>}
      <Button disabled={!isReady} onClick={() => runInBackground('The export could not be saved', saveExport)}>
        Save as…
      </Button>
      <Button
        variant="contained"
        disabled={!isReady}
        onClick={() => runInBackground('The export could not be opened', openExport)}
      >
        Open in the editor
      </Button>
    </>
  );
}

const problemsOf = ({ type, problems }: Listing): Diagnostic[] =>
  problems.map((each) => ({
    ...each,
    message: `${type}${each.severity === 'error' ? ' is left out' : ''}: ${each.message}`,
  }));

function Problems() {
  const overall = useExport(({ problems }) => problems);
  const problems = [...(overall ?? []), ...useExport(({ listings }) => listings).flatMap(problemsOf)];
  if (problems.length === 0) return null;
  const background = problems.some(({ severity }) => severity === 'error') ? color.dangerTint : color.warningTint;
  return (
    <Box
      role="alert"
      tabIndex={0}
      sx={{ flex: 'none', maxHeight: '25%', overflow: 'auto', px: 1.5, py: 0.5, background, borderBottom: hairline }}
    >
      <DiagnosticList diagnostics={problems} />
    </Box>
  );
}

export function ExportScreen() {
  const hasStarted = useExport(({ status }) => status !== 'notStarted');
  const catalog = useCatalog(({ listing }) => listing);
  const side = useIsNarrow() ? 'bottom' : 'right';
  useEffect(() => void loadExportableTypes(), [catalog]);
  return (
    <Pane>
      <ScreenHeader title="Export" detail="Capture this machine as a document that applies elsewhere.">
        {hasStarted && <Actions />}
      </ScreenHeader>
      <Split id="export-types" label="the types" side="left" defaultSize="236px" minSize={180} pane={<TypePicker />}>
        {hasStarted ? (
          <>
            <Problems />
            <Split
              id="export-document"
              label="the document"
              side={side}
              defaultSize="50%"
              minSize={side === 'right' ? 240 : 120}
              pane={<DocumentPane />}
            >
              <InstanceList />
            </Split>
          </>
        ) : (
          <EmptyView
            icon={<ExportIcon />}
            title="Start from what is already here"
            actions={<StartButton variant="contained">Export this machine</StartButton>}
          >
            The picked types list what an administrator chose: packages, accounts, services and settings. Nothing is
            changed, and secrets become parameters.
          </EmptyView>
        )}
      </Split>
    </Pane>
  );
}
