import Box from '@mui/material/Box';
import Typography from '@mui/material/Typography';
import type { ReactNode } from 'react';
import { Row } from '../../ui/components/layout';
import { color, truncated } from '../../ui/theme/tokens';

interface PageHeaderProps {
  readonly title: string;
  /** Controls, at the far end. */
  readonly actions: ReactNode;
  readonly children: ReactNode;
}

export function PageHeader({ title, actions, children }: PageHeaderProps) {
  return (
    <Box component="header" sx={{ flex: 'none', px: 1.5, pt: 1.5, pb: 0.75 }}>
      <Row sx={{ flexWrap: 'wrap', gap: 0.75 }}>
        <Typography variant="h2" title={title} sx={{ ...truncated, flex: '1 1 auto' }}>
          {title}
        </Typography>
        <Row sx={{ flexWrap: 'wrap', gap: 0.75 }}>{actions}</Row>
      </Row>
      <Box sx={{ mt: 0.5, color: color.muted, fontSize: 12, overflowWrap: 'anywhere' }}>{children}</Box>
    </Box>
  );
}
