import type { Diagnostic } from '#shared/problem/diagnostic';
import ExportIcon from '@mui/icons-material/FileDownloadOutlined';
import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import { useEffect } from 'react';
import { useCatalog } from '../../stores/catalog/catalog-store';
import { DiagnosticList } from '../../ui/components/DiagnosticList';
import { ScreenHeader } from '../../ui/components/Headers';
import { Pane } from '../../ui/components/layout';
import { useIsNarrow } from '../../ui/components/narrow-window';
import { EmptyView } from '../../ui/components/Placeholders';
import { attempt } from '../../ui/components/Toasts';
import { color, hairline } from '../../ui/theme/tokens';
import { Split } from '../../views/Split';
import { loadOffer, pickedTypes, useChoice } from './choice-store';
import { DocumentPane } from './DocumentPane';
import { cancelExport, startExport, useExport } from './export-store';
import { InstanceList } from './InstanceList';
import { openExport, saveExport } from './keeping';
import type { Listing } from './listings';
import { TypePicker } from './TypePicker';

function StartButton({ variant, children }: { readonly variant?: 'contained'; readonly children: string }) {
  const isPossible = useChoice((choice) => pickedTypes(choice).length > 0);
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
      <Button disabled={!isReady} onClick={() => attempt('The export could not be saved', saveExport)}>
        Save as…
      </Button>
      <Button
        variant="contained"
        disabled={!isReady}
        onClick={() => attempt('The export could not be opened', openExport)}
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
  useEffect(() => void loadOffer(), [catalog]);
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
