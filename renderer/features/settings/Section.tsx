import Box from '@mui/material/Box';
import { styled } from '@mui/material/styles';
import Typography from '@mui/material/Typography';
import { useId, type ReactNode } from 'react';
import { Muted, Row } from '../../ui/components/layout';
import { hairline } from '../../ui/theme/tokens';

/** A line of a section. */
export const SettingRow = styled(Row)({ minHeight: 40, padding: '6px 12px', '& + &': { borderTop: hairline } });

interface SectionProps {
  readonly title: string;
  readonly description?: string;
  /** A button, beside the title. */
  readonly action?: ReactNode;
  readonly children: ReactNode;
}

export function Section({ title, description, action, children }: SectionProps) {
  const id = useId();
  return (
    <section aria-labelledby={id}>
      <Row sx={{ mb: 1, alignItems: 'flex-end', gap: 2 }}>
        <Box sx={{ flex: 1 }}>
          <Typography id={id} variant="h3" component="h2">
            {title}
          </Typography>
          <Muted>{description}</Muted>
        </Box>
        {action}
      </Row>
      <Box sx={{ border: hairline, borderRadius: 1.25 }}>{children}</Box>
    </section>
  );
}
