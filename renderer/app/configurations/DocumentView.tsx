import { manifestFileTypeOf } from '#shared/manifest/manifest-file';
import { isScopeFile } from '#shared/scopes/file-kinds';
import SidebarIcon from '@mui/icons-material/ViewSidebarOutlined';
import { ActiveValuesButton } from '../../features/parameters/ActiveValuesButton';
import { BottomPanel } from '../../features/problems/BottomPanel';
import { RunButtons } from '../../features/runs/RunButtons';
import { DocumentNotices } from '../../features/workspace/DocumentNotices';
import { DocumentTabs } from '../../features/workspace/DocumentTabs';
import { fileOf, type OpenDocument } from '../../stores/documents/document-store';
import { useNavigation } from '../../stores/window/navigation-store';
import { ErrorBoundary } from '../../ui/components/ErrorBoundary';
import { Pane, Row } from '../../ui/components/layout';
import { lazyView } from '../../ui/components/lazy-view';
import { BAR_HEIGHT, color, hairline } from '../../ui/theme/tokens';
import { CommandIcon } from '../../views/CommandIcon';
import { Split } from '../../views/Split';
import { WorkPane } from './WorkPane';

const DocumentEditor = lazyView(async () => (await import('../../features/editor/DocumentEditor')).DocumentEditor);

export function DocumentView({ document }: { readonly document: OpenDocument }) {
  const maximized = useNavigation((navigation) => navigation.maximized);
  // A manifest has no instances, so there is nothing to run and no view but its text.
  const isManifest = manifestFileTypeOf(document.name) !== undefined;
  const canRun = !isManifest && !isScopeFile({ file: fileOf(document), text: document.text });
  const editor = (
    <ErrorBoundary>
      <DocumentEditor documentId={document.id} />
    </ErrorBoundary>
  );
  return (
    <Pane>
      <title>{`${document.name} – DSC Console`}</title>
      <Row sx={{ flex: 'none', height: BAR_HEIGHT, pr: 1, gap: 0, background: color.chrome, borderBottom: hairline }}>
        <Row sx={{ flex: 'none', alignSelf: 'stretch', px: 0.75, borderRight: hairline }}>
          <CommandIcon command="toggleSidebar" label="Show or hide the sidebar" disabled={maximized}>
            <SidebarIcon sx={{ transform: 'scaleX(-1)' }} />
          </CommandIcon>
        </Row>
        <DocumentTabs />
        <ActiveValuesButton documentId={document.id} />
        {canRun && <RunButtons documentId={document.id} />}
      </Row>
      <DocumentNotices document={document} />
      <Split
        id="panel"
        label="the problems panel"
        side="bottom"
        defaultSize="19%"
        minSize={72}
        hidden={maximized}
        pane={<BottomPanel documentId={document.id} />}
      >
        {isManifest ? (
          editor
        ) : (
          <Split id="editor" label="the editor" side="left" defaultSize="46%" hidden={maximized} pane={editor}>
            <WorkPane document={document} />
          </Split>
        )}
      </Split>
    </Pane>
  );
}
