import { manifestSortOf } from '#shared/manifest/manifest-file';
import FolderIcon from '@mui/icons-material/FolderOpenOutlined';
import { InstanceOutline } from '../../features/outline/InstanceOutline';
import { WorkspaceFiles } from '../../features/workspace/WorkspaceFiles';
import { useActiveDocument } from '../../stores/documents/document-store';
import { useWorkspace } from '../../stores/documents/workspace-store';
import { SectionHeader } from '../../ui/components/Headers';
import { Pane } from '../../ui/components/layout';
import { color, hairline } from '../../ui/theme/tokens';
import { CommandIcon } from '../../views/CommandIcon';
import { Split } from '../../views/Split';

function Sections() {
  const { folder } = useWorkspace();
  const document = useActiveDocument();
  const files = folder && <WorkspaceFiles folder={folder} />;
  if (!document) return files;
  const outline = !manifestSortOf(document.name) && <InstanceOutline document={document} />;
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
