import { styled } from '@mui/material/styles';
import type { ComponentProps } from 'react';
import { color, TINTS, type Tone } from '../theme/tokens';

const Pill = styled('span')({
  display: 'inline-flex',
  alignItems: 'center',
  flex: 'none',
  gap: 4,
  height: 18,
  padding: '0 6px',
  borderRadius: 4,
  fontSize: 11,
  fontWeight: 500,
  whiteSpace: 'nowrap',
  '& svg': { fontSize: 12 },
});

/** A word or a count that qualifies what it stands beside. */
export function Tag({ tone = 'muted', ...span }: ComponentProps<'span'> & { readonly tone?: Tone }) {
  return <Pill {...span} style={{ color: color[tone], background: TINTS[tone] }} />;
}
