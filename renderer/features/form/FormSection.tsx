import Box from '@mui/material/Box';
import { styled } from '@mui/material/styles';
import type { ReactNode } from 'react';
import { SectionHeader } from '../../ui/components/Headers';
import { Row } from '../../ui/components/layout';
import { color, hairline } from '../../ui/theme/tokens';

interface FormSectionProps {
  readonly title: string;
  readonly action?: ReactNode;
  readonly children: ReactNode;
}

export function FormSection({ title, action, children }: FormSectionProps) {
  return (
    <Box component="section" aria-label={title} sx={{ pt: 0.75, pb: 1.5, '& + section': { borderTop: hairline } }}>
      <SectionHeader title={title}>{action}</SectionHeader>
      <Box sx={{ display: 'grid', gridTemplateColumns: 'minmax(0, 1fr)', gap: 0.5, pt: 0.25, pl: 1.5, pr: 0.75 }}>
        {children}
      </Box>
    </Box>
  );
}

/** One of a section's entries, with its buttons at the end. */
export const EntryRow = styled(Row)({
  minHeight: 30,
  padding: '0 2px 0 8px',
  border: hairline,
  borderRadius: 6,
  background: color.chrome,
});

export const Hint = styled('div')({ color: color.muted, fontSize: 12, overflowWrap: 'anywhere' });
