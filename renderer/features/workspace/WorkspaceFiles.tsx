import type { DocumentFolder } from '#shared/ipc/documents';
import CloseIcon from '@mui/icons-material/Close';
import FileIcon from '@mui/icons-material/DescriptionOutlined';
import RefreshIcon from '@mui/icons-material/Refresh';
import { useState } from 'react';
import { useDocuments } from '../../stores/documents/document-store';
import { openPath } from '../../stores/documents/opening';
import { refreshWorkspace } from '../../stores/documents/workspace-store';
import { baseName } from '../../ui/components/format';
import { SectionHeader } from '../../ui/components/Headers';
import { IconAction } from '../../ui/components/IconAction';
import { Detail, Pane, Truncated } from '../../ui/components/layout';
import { Notice } from '../../ui/components/Notice';
import { EmptyView } from '../../ui/components/Placeholders';
import { SelectList } from '../../ui/components/SelectList';
import { runInBackground } from '../../ui/components/Toasts';
import { color } from '../../ui/theme/tokens';
import { CommandIcon } from '../../views/CommandIcon';

const pathOf = ({ path }: DocumentFolder['documents'][number]): string => path;

function FileList({ documents }: Pick<DocumentFolder, 'documents'>) {
  const activePath = useDocuments((open) => open.documents.find(({ id }) => id === open.activeId)?.path);
  // The arrow keys move a cursor without opening files. It resets when another document becomes active.
  const [cursor, setCursor] = useState<{ path: string; since?: string }>();
  return (
    <SelectList
      label="Workspace files"
      items={documents}
      keyOf={pathOf}
      selectedKey={cursor && cursor.since === activePath ? cursor.path : activePath}
      onSelect={({ path }) => setCursor({ path, since: activePath })}
      onActivate={({ path }) => void openPath(path).then(() => setCursor(undefined))}
    >
      {({ relativePath }) => (
        <>
          <FileIcon sx={{ color: color.muted }} />
          <Truncated title={relativePath}>{baseName(relativePath)}</Truncated>
          <Detail title={relativePath}>{relativePath.split('/').slice(0, -1).join('/')}</Detail>
        </>
      )}
    </SelectList>
  );
}

export function WorkspaceFiles({ folder: { name, documents, truncated } }: { readonly folder: DocumentFolder }) {
  const hasDocument = useDocuments(({ activeId }) => activeId !== undefined);
  return (
    <Pane>
      <SectionHeader title={name}>
        <IconAction
          label="List the folder again"
          onClick={() => runInBackground('The folder could not be read', refreshWorkspace)}
        >
          <RefreshIcon />
        </IconAction>
        <CommandIcon command="closeFolder" label="Close the folder">
          <CloseIcon />
        </CommandIcon>
      </SectionHeader>
      {truncated && <Notice tone="muted">The folder is too large to list in full.</Notice>}
      {documents.length > 0 ? (
        <Pane data-landing={hasDocument ? undefined : true}>
          <FileList documents={documents} />
        </Pane>
      ) : (
        <EmptyView title="No documents">This folder holds no configuration.</EmptyView>
      )}
    </Pane>
  );
}
