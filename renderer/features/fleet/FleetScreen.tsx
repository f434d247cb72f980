import FleetIcon from '@mui/icons-material/DnsOutlined';
import TestIcon from '@mui/icons-material/FactCheckOutlined';
import ApplyIcon from '@mui/icons-material/PlayArrowRounded';
import StopIcon from '@mui/icons-material/StopRounded';
import SidebarIcon from '@mui/icons-material/ViewSidebarOutlined';
import PreviewIcon from '@mui/icons-material/VisibilityOutlined';
import Button from '@mui/material/Button';
import { useEffect, useMemo } from 'react';
import { activeDocument, useDocuments } from '../../stores/documents/document-store';
import { useWorkspace } from '../../stores/documents/workspace-store';
import { runCommand } from '../../stores/window/commands';
import { togglePane } from '../../stores/window/pane-store';
import { ScreenHeader } from '../../ui/components/Headers';
import { IconAction } from '../../ui/components/IconAction';
import { Pane } from '../../ui/components/layout';
import { EmptyView } from '../../ui/components/Placeholders';
import { runInBackground } from '../../ui/components/Toasts';
import { Split } from '../../views/Split';
import { ComplianceView } from './ComplianceView';
import { detectAnsible, loadCompliance, loadFleetFolder, showDocument, useFleet } from './fleet-store';
import { FleetReview } from './FleetReview';
import { FleetSidebar } from './FleetSidebar';
import { cancelPush, isPushRunning, reviewApply, startPush, usePush, usePushOptions } from './push-store';
import { PushNotice } from './PushNotice';

/** Agents can report at any time, so the reports are reloaded periodically. */
const RELOAD_EVERY_MS = 60_000;

const SIDEBAR = 'fleet-push';

const isIdle = (): boolean => !isPushRunning(usePush.getState().push);

/** The saved documents that are open or in the open folder: their names, by path. */
function useSavedDocuments(): ReadonlyMap<string, string> {
  const folder = useWorkspace((workspace) => workspace.folder);
  const open = useDocuments(({ documents }) => documents);
  return useMemo(() => {
    const names = new Map(folder?.documents.map(({ path, relativePath }) => [path, relativePath]));
    for (const { path, name } of open) if (path !== undefined && !names.has(path)) names.set(path, name);
    return names;
  }, [folder, open]);
}

/** Selects the most recently reported document, and the folder's inventory if it has exactly one. */
async function chooseDefaults(folderPath: string | undefined, documents: ReadonlyMap<string, string>): Promise<void> {
  await loadFleetFolder(folderPath);
  const { path, folder } = useFleet.getState();
  const candidates = [path, ...(folder?.reported ?? []), activeDocument()?.path, ...documents.keys()];
  const preferred = candidates.find((candidate) => candidate !== undefined && documents.has(candidate));
  if (preferred !== path && isIdle()) showDocument(preferred);
  const [inventory, ...others] = folder?.inventories ?? [];
  if (usePushOptions.getState().inventory === undefined && others.length === 0) usePushOptions.setState({ inventory });
}

function PushButtons() {
  const push = usePush((state) => state.push);
  const hasInventory = usePushOptions(({ inventory }) => inventory !== undefined);
  const canPush = useFleet(({ hasAnsible, path }) => hasAnsible === true && path !== undefined);
  const disabled = !canPush || !hasInventory || isPushRunning(push);
  return (
    <>
      {isPushRunning(push) && (
        <Button color="error" startIcon={<StopIcon />} disabled={push?.status === 'cancelling'} onClick={cancelPush}>
          {push?.status === 'cancelling' ? 'Cancelling…' : 'Cancel run'}
        </Button>
      )}
      <Button startIcon={<TestIcon />} disabled={disabled} onClick={() => void startPush('test')}>
        Test
      </Button>
      <Button startIcon={<PreviewIcon />} disabled={disabled} onClick={() => void startPush('preview')}>
        Preview
      </Button>
      <Button variant="contained" startIcon={<ApplyIcon />} disabled={disabled} onClick={() => void reviewApply()}>
        Apply…
      </Button>
    </>
  );
}

export function FleetScreen() {
  const documents = useSavedDocuments();
  const folderPath = useWorkspace(({ folder }) => folder?.path);
  const path = useFleet((fleet) => fleet.path);
  useEffect(() => {
    runInBackground('The folder could not be read', () => chooseDefaults(folderPath, documents));
  }, [folderPath, documents]);
  useEffect(() => {
    const reload = (): void => {
      if (isIdle()) void loadCompliance();
    };
    runInBackground('Ansible could not be looked for', detectAnsible);
    reload();
    const timer = setInterval(reload, RELOAD_EVERY_MS);
    return () => clearInterval(timer);
  }, []);
  return (
    <Pane>
      <ScreenHeader title="Fleet" detail="One document on many nodes, and where each of them stands.">
        <IconAction label="Show or hide the push settings" onClick={() => togglePane(SIDEBAR)}>
          <SidebarIcon sx={{ transform: 'scaleX(-1)' }} />
        </IconAction>
        <PushButtons />
      </ScreenHeader>
      <Split
        id={SIDEBAR}
        label="the push settings"
        side="left"
        defaultSize="264px"
        minSize={200}
        pane={<FleetSidebar documents={documents} />}
      >
        {documents.size > 0 ? (
          <Pane>
            <PushNotice />
            <ComplianceView key={path} />
          </Pane>
        ) : (
          <EmptyView
            icon={<FleetIcon />}
            title="Open a workspace"
            actions={
              <Button variant="contained" onClick={() => runCommand('openFolder')}>
                Open folder…
              </Button>
            }
          >
            Open the folder that holds your documents, to push one to your nodes and to see what they have reported.
          </EmptyView>
        )}
      </Split>
      <FleetReview />
    </Pane>
  );
}
