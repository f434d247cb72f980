import { isScopeFile } from '#shared/scopes/file-kinds';
import { WORKSPACE_FILE } from '#shared/scopes/workspace';
import LayersIcon from '@mui/icons-material/LayersOutlined';
import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import { useEffect, useMemo } from 'react';
import { create } from 'zustand';
import { closeDocument } from '../../stores/close-document';
import { activateDocument, fileOf, useDocuments, type OpenDocument } from '../../stores/documents/document-store';
import { showOpened } from '../../stores/documents/opening';
import { api } from '../../stores/ipc';
import { useDocumentValues } from '../../stores/parameters/parameter-store';
import { useParameterFileWatch } from '../../stores/parameters/use-parameter-file-watch';
import { runCommand } from '../../stores/window/commands';
import { showScreen, useNavigation } from '../../stores/window/navigation-store';
import { shortPath } from '../../stores/window/session-store';
import { DiagnosticList } from '../../ui/components/DiagnosticList';
import { countOf } from '../../ui/components/format';
import { ScreenHeader } from '../../ui/components/Headers';
import { Pane, Scroll } from '../../ui/components/layout';
import { Notice } from '../../ui/components/Notice';
import { EmptyView, FailedView, LoadingView } from '../../ui/components/Placeholders';
import { TabBar } from '../../ui/components/TabBar';
import { runInBackground, toast } from '../../ui/components/Toasts';
import { LayerTable } from './LayerTable';
import { NodesView } from './NodesView';
import { RolloutView } from './RolloutView';
import { editWorkspace, openScopeFile, type SavedDocument, type ScopeViewProps } from './scope-actions';

function ProblemsView({ document, scopes: { problems } }: ScopeViewProps) {
  if (problems.length === 0) {
    return <EmptyView title="No problems">Every layer fits the parameters of the documents in this folder.</EmptyView>;
  }
  return (
    <Scroll>
      <Box sx={{ px: 1.5, py: 1 }}>
        <DiagnosticList
          diagnostics={problems}
          placeName={({ file }) => file.slice(document.path.length - document.name.length)}
          onOpenPlace={({ file }) => openScopeFile(document, file)}
        />
      </Box>
    </Scroll>
  );
}

const VIEWS = [
  { id: 'rollout', title: 'Rollout', View: RolloutView },
  { id: 'layers', title: 'Layers', View: LayerTable },
  { id: 'nodes', title: 'Nodes', View: NodesView },
  { id: 'problems', title: 'Problems', View: ProblemsView },
] as const;

const useView = create<{ readonly view: (typeof VIEWS)[number]['id'] }>(() => ({ view: 'rollout' }));

/** Closes the example after opening its copy, as their tabs would look the same. */
async function copyExample({ id, path }: SavedDocument): Promise<void> {
  const opened = await api.copyExampleWorkspace({ path });
  showOpened(opened);
  showScreen('scopes');
  const copy = opened.find((item) => item.kind === 'folder');
  if (!copy) return;
  toast({ tone: 'success', title: 'You are now working on a copy', detail: shortPath(copy.folder.path) });
  await closeDocument(id);
}

async function setUp(document: SavedDocument): Promise<void> {
  if (await editWorkspace(document, { kind: 'addScope', scope: 'Environment' })) useView.setState({ view: 'nodes' });
}

function Views(props: ScopeViewProps) {
  const { document, scopes } = props;
  const { view } = useView();
  const { title, View } = VIEWS.find(({ id }) => id === view) ?? VIEWS[0];
  const tabs = VIEWS.map((tab) => ({ ...tab, count: tab.id === 'problems' ? scopes.problems.length : 0 }));
  const copy = (
    <Button onClick={() => runInBackground('The example could not be copied', () => copyExample(document))}>
      Work on a copy…
    </Button>
  );
  return (
    <>
      {document.isExample && (
        <Notice tone="accent" action={copy}>
          This is an example, so its files stay as they are.
        </Notice>
      )}
      <div data-landing>
        <TabBar label="Scope views" tabs={tabs} current={view} onChange={(id) => useView.setState({ view: id })} />
      </div>
      <Pane role="tabpanel" aria-label={title}>
        <View {...props} />
      </Pane>
    </>
  );
}

function DocumentScopes({ document }: { readonly document: SavedDocument }) {
  const { declared, scopes } = useDocumentValues(document.id);
  useParameterFileWatch(document);
  const inventory = useMemo(
    () => scopes?.workspace && { workspace: scopes.workspace, layers: scopes.layers },
    [scopes],
  );
  const file = scopes?.workspaceFile;
  const detail = [document.name, inventory && countOf(inventory.workspace.nodes.size, 'node')]
    .filter(Boolean)
    .join(' · ');
  return (
    <Pane>
      <ScreenHeader title="Scopes" detail={detail}>
        {file !== undefined && <Button onClick={() => openScopeFile(document, file)}>Open {WORKSPACE_FILE}</Button>}
      </ScreenHeader>
      {!scopes && <LoadingView />}
      {scopes && inventory && <Views document={document} declared={declared} scopes={scopes} inventory={inventory} />}
      {scopes && !inventory && file !== undefined && (
        <FailedView
          title={`${WORKSPACE_FILE} cannot be used`}
          problems={scopes.problems}
          onOpenPlace={() => openScopeFile(document, file)}
        />
      )}
      {scopes && file === undefined && (
        <EmptyView
          icon={<LayersIcon />}
          title={`${document.name} has no scopes yet`}
          actions={
            <Button variant="contained" disabled={document.isExample} onClick={() => void setUp(document)}>
              Set up scopes
            </Button>
          }
        >
          Scopes give each environment, ring and node its own parameter values. Setting them up adds {WORKSPACE_FILE} to
          the document's folder.
        </EmptyView>
      )}
    </Pane>
  );
}

const isSavedConfiguration = (document: OpenDocument): document is SavedDocument =>
  document.path !== undefined && !isScopeFile({ file: fileOf(document), text: document.text });

export function ScopesScreen() {
  const { documents, activeId } = useDocuments();
  const isShown = useNavigation(({ screen }) => screen === 'scopes');
  const candidates = documents.filter(isSavedConfiguration);
  const document = candidates.find(({ id }) => id === activeId) ?? candidates.at(-1);
  // Activate the document, as only the active one is analysed and has its parameter files loaded.
  const id = document?.id;
  useEffect(() => {
    if (isShown && id !== undefined) activateDocument(id);
  }, [isShown, id]);

  if (document) return <DocumentScopes key={document.id} document={document} />;
  return (
    <Pane>
      <ScreenHeader title="Scopes" />
      <EmptyView
        icon={<LayersIcon />}
        title="Open a saved configuration"
        actions={<Button onClick={() => runCommand('openFile')}>Open file…</Button>}
      >
        Here you give it other values for each environment, ring and node, and roll its flags out.
      </EmptyView>
    </Pane>
  );
}
