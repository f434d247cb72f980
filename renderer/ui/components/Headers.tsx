import Typography from '@mui/material/Typography';
import type { ReactNode } from 'react';
import { color } from '../theme/tokens';
import { Detail, Row, Spacer, Toolbar } from './layout';

interface HeaderProps {
  readonly title: string;
  /** Controls, at the far end. */
  readonly children?: ReactNode;
}

export function ScreenHeader({ title, detail, children }: HeaderProps & { readonly detail?: string }) {
  return (
    <Toolbar sx={{ background: color.chrome }}>
      <Typography variant="h4" component="h1">
        {title}
      </Typography>
      <Detail title={detail}>{detail}</Detail>
      {children}
    </Toolbar>
  );
}

/** The small heading of a list in a sidebar, or of a part of a page. */
export function SectionHeader({ title, children }: HeaderProps) {
  return (
    <Row sx={{ flex: 'none', height: 32, pl: 1.5, pr: 0.75, gap: 0.25 }}>
      <Typography
        component="h2"
        noWrap
        sx={{ color: color.muted, fontSize: 11, fontWeight: 600, letterSpacing: '0.05em', textTransform: 'uppercase' }}
      >
        {title}
      </Typography>
      <Spacer />
      {children}
    </Row>
  );
}
