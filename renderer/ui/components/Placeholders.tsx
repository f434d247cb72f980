import type { Diagnostic, Place } from '#shared/problem/diagnostic';
import ErrorIcon from '@mui/icons-material/ErrorOutlineOutlined';
import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import { keyframes, styled } from '@mui/material/styles';
import Typography from '@mui/material/Typography';
import type { ReactNode } from 'react';
import { color, hairline } from '../theme/tokens';
import { DiagnosticList } from './DiagnosticList';
import { Muted, Row } from './layout';
import { StateIcon } from './StateIcon';

const Centered = styled('div')({
  display: 'flex',
  flexDirection: 'column',
  alignItems: 'center',
  justifyContent: 'safe center',
  flex: 1,
  gap: 6,
  height: '100%',
  minHeight: 0,
  padding: 16,
  overflow: 'auto',
  textAlign: 'center',
});

const IconBadge = styled('div')({
  display: 'grid',
  placeItems: 'center',
  flex: 'none',
  width: 40,
  height: 40,
  marginBottom: 6,
  border: hairline,
  borderRadius: 10,
  background: color.chrome,
  color: color.muted,
  '& svg': { fontSize: 20 },
});

interface EmptyViewProps {
  readonly icon?: ReactNode;
  readonly title: string;
  /** Why it is empty, and how to fill it. */
  readonly children?: ReactNode;
  readonly actions?: ReactNode;
}

export function EmptyView({ icon, title, children, actions }: EmptyViewProps) {
  return (
    <Centered>
      {icon && <IconBadge>{icon}</IconBadge>}
      <Typography sx={{ fontWeight: 600 }}>{title}</Typography>
      {children && <Muted sx={{ maxWidth: 360, overflowWrap: 'anywhere' }}>{children}</Muted>}
      {actions && <Row sx={{ mt: 1, flexWrap: 'wrap', justifyContent: 'center' }}>{actions}</Row>}
    </Centered>
  );
}

const appear = keyframes({ from: { opacity: 0 } });

/** It shows only after a moment, so that a quick load does not flash. */
export function LoadingView({ label = 'Loading…' }: { readonly label?: string }) {
  return (
    <Centered role="status" aria-busy data-landing sx={{ animation: `${appear} 0s 0.2s backwards` }}>
      <StateIcon state="running" size={20} decorative />
      <Muted>{label}</Muted>
    </Centered>
  );
}

interface FailedViewProps {
  readonly title: string;
  readonly problems: readonly Diagnostic[];
  readonly onOpenPlace?: (place: Place) => void;
  readonly onRetry?: () => void;
}

export function FailedView({ title, problems, onOpenPlace, onRetry }: FailedViewProps) {
  return (
    <Centered role="alert">
      <IconBadge sx={{ color: color.danger, background: color.dangerTint, border: 'none' }}>
        <ErrorIcon />
      </IconBadge>
      <Typography sx={{ fontWeight: 600 }}>{title}</Typography>
      <Box sx={{ maxWidth: 'min(560px, 100%)', my: 0.5, textAlign: 'left' }}>
        <DiagnosticList diagnostics={problems} onOpenPlace={onOpenPlace} />
      </Box>
      {onRetry && <Button onClick={onRetry}>Try again</Button>}
    </Centered>
  );
}
