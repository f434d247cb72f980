import { StartPage } from '../../features/start/StartPage';
import { useActiveDocument } from '../../stores/documents/document-store';
import { useWorkspace } from '../../stores/documents/workspace-store';
import { useNavigation } from '../../stores/window/navigation-store';
import { Split } from '../../views/Split';
import { DocumentView } from './DocumentView';
import { Sidebar, useSidebarAutoHidden } from './Sidebar';

export function ConfigurationsScreen() {
  const document = useActiveDocument();
  const { folder } = useWorkspace();
  const maximized = useNavigation((navigation) => navigation.maximized);
  const isAutoHidden = useSidebarAutoHidden();
  if (!document && !folder) return <StartPage />;
  return (
    <Split
      id="sidebar"
      label="the sidebar"
      side="left"
      defaultSize="220px"
      hidden={(maximized || isAutoHidden) && document !== undefined}
      pane={<Sidebar />}
    >
      {document ? <DocumentView document={document} /> : <StartPage />}
    </Split>
  );
}
