import Dialog from '@mui/material/Dialog';
import DialogTitle from '@mui/material/DialogTitle';
import type { ReactNode } from 'react';
import { hairline } from '../theme/tokens';

interface LargeDialogProps {
  readonly title: string;
  readonly width?: 'md' | 'lg';
  readonly onClose: () => void;
  readonly children: ReactNode;
}

/** A dialog of fixed height for reviewing long content, which scrolls inside it. */
export function LargeDialog({ title, width = 'md', onClose, children }: LargeDialogProps) {
  return (
    <Dialog
      open
      fullWidth
      maxWidth={width}
      onClose={onClose}
      slotProps={{ paper: { sx: { height: 'min(720px, 100%)', overflow: 'hidden' } } }}
    >
      <DialogTitle sx={{ px: 1.5, py: 1.5, borderBottom: hairline }}>{title}</DialogTitle>
      {children}
    </Dialog>
  );
}
