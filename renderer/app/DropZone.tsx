import FileIcon from '@mui/icons-material/FileOpenOutlined';
import { styled } from '@mui/material/styles';
import { useState, type DragEvent, type ReactNode } from 'react';
import { openDropped } from '../stores/ipc';
import { Pane } from '../ui/components/layout';
import { EmptyView } from '../ui/components/Placeholders';
import { color } from '../ui/theme/tokens';

const Target = styled('div')({
  position: 'fixed',
  inset: 8,
  zIndex: 2000,
  border: `2px dashed ${color.accent}`,
  borderRadius: 12,
  background: `color-mix(in srgb, ${color.selected} 92%, transparent)`,
  '& *': { pointerEvents: 'none' },
});

/** Opens the files and folders that are dropped anywhere on the window. */
export function DropZone({ children }: { readonly children: ReactNode }) {
  const [dragging, setDragging] = useState(false);
  const drop = (event: DragEvent): void => {
    event.preventDefault();
    setDragging(false);
    openDropped([...event.dataTransfer.files]);
  };
  return (
    <Pane onDragEnter={({ dataTransfer }) => setDragging(dataTransfer.types.includes('Files'))}>
      {children}
      {dragging && (
        <Target onDragOver={(event) => event.preventDefault()} onDragLeave={() => setDragging(false)} onDrop={drop}>
          <EmptyView icon={<FileIcon />} title="Drop to open">
            Configuration files, or a folder of them.
          </EmptyView>
        </Target>
      )}
    </Pane>
  );
}
