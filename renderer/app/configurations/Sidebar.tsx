import { manifestFileTypeOf } from '#shared/manifest/manifest-file';
import FolderIcon from '@mui/icons-material/FolderOpenOutlined';
import { create } from 'zustand';
import { InstanceOutline } from '../../features/outline/InstanceOutline';
import { WorkspaceFiles } from '../../features/workspace/WorkspaceFiles';
import { useActiveDocument } from '../../stores/documents/document-store';
import { useWorkspace } from '../../stores/documents/workspace-store';
import { togglePane, updatePane } from '../../stores/window/pane-store';
import { SectionHeader } from '../../ui/components/Headers';
import { Pane } from '../../ui/components/layout';
import { useIsNarrow } from '../../ui/components/narrow-window';
import { color, hairline } from '../../ui/theme/tokens';
import { CommandIcon } from '../../views/CommandIcon';
import { Split } from '../../views/Split';

/** In a narrow window the sidebar is hidden to make room for the document, until the user opens it. */
export const useSidebarAutoHidden = create<boolean>(() => useIsNarrow.getState());

useIsNarrow.subscribe((isNarrow) => useSidebarAutoHidden.setState(isNarrow, true));

export function toggleSidebar(): void {
  if (useSidebarAutoHidden.getState()) updatePane('sidebar', { collapsed: false });
  else togglePane('sidebar');
  useSidebarAutoHidden.setState(false, true);
}

function Sections() {
  const { folder } = useWorkspace();
  const document = useActiveDocument();
  const files = folder && <WorkspaceFiles folder={folder} />;
  if (!document) return files;
  const outline = !manifestFileTypeOf(document.name) && <InstanceOutline document={document} />;
  if (files && !outline) return files;
  if (files) {
    return (
      <Split id="files" label="the file list" side="top" defaultSize="170px" minSize={64} pane={files}>
        {outline}
      </Split>
    );
  }
  return (
    <>
      <div style={{ borderBottom: hairline, paddingBlock: 1.5 }}>
        <SectionHeader title="No folder open">
          <CommandIcon command="openFolder" label="Open a folder">
            <FolderIcon />
          </CommandIcon>
        </SectionHeader>
      </div>
      {outline}
    </>
  );
}

export function Sidebar() {
  return (
    <Pane sx={{ background: color.chrome }}>
      <Sections />
    </Pane>
  );
}
