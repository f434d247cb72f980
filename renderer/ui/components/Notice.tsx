import CheckIcon from '@mui/icons-material/CheckCircleOutlined';
import ErrorIcon from '@mui/icons-material/ErrorOutlineOutlined';
import InfoIcon from '@mui/icons-material/InfoOutlined';
import WarningIcon from '@mui/icons-material/WarningAmberOutlined';
import Box from '@mui/material/Box';
import type { ReactNode } from 'react';
import { color, hairline, TINTS, type Tone } from '../theme/tokens';
import { Row } from './layout';

const ICONS = { muted: InfoIcon, accent: InfoIcon, success: CheckIcon, warning: WarningIcon, danger: ErrorIcon };

/** `label` is for an icon whose meaning the text beside it does not repeat. */
export function ToneIcon({ tone, label }: { readonly tone: Tone; readonly label?: string }) {
  const Icon = ICONS[tone];
  return <Icon titleAccess={label} style={{ color: color[tone] }} />;
}

interface NoticeProps {
  readonly tone: Tone;
  readonly children: ReactNode;
  readonly action?: ReactNode;
}

/** A banner across the top or bottom of a pane. */
export function Notice({ tone, children, action }: NoticeProps) {
  return (
    <Row
      role={tone === 'danger' ? 'alert' : 'status'}
      sx={{
        flex: 'none',
        flexWrap: 'wrap',
        rowGap: 0.5,
        minHeight: 36,
        px: 1.5,
        py: 0.5,
        background: TINTS[tone],
        borderBottom: hairline,
      }}
    >
      <ToneIcon tone={tone} />
      <Box sx={{ flex: '1 1 120px', minWidth: 0, overflowWrap: 'anywhere' }}>{children}</Box>
      {action}
    </Row>
  );
}
