import { diffLines } from '#shared/render/line-diff';
import { styled } from '@mui/material/styles';
import { useMemo } from 'react';
import { Scroll } from '../../ui/components/layout';
import { TextDiff } from '../../ui/components/TextDiff';
import { color, hairline } from '../../ui/theme/tokens';

const Titles = styled('div')({
  display: 'grid',
  gridTemplateColumns: 'repeat(2, minmax(0, 1fr))',
  position: 'sticky',
  top: 0,
  zIndex: 1,
  background: color.chrome,
  borderBottom: hairline,
  color: color.muted,
  fontSize: 12,
  '& > *': { padding: '4px 12px' },
  '& > * + *': { borderLeft: hairline },
});

interface ComparisonProps {
  readonly titles: readonly [before: string, after: string];
  readonly before: string;
  readonly after: string;
  /** Marks lines that differ only in white space. Turn it off when the whole text has been reindented. */
  readonly drawsWhiteSpace?: boolean;
}

/** Two texts side by side, each under its title. */
export function Comparison({ titles, before, after, drawsWhiteSpace }: ComparisonProps) {
  const lines = useMemo(() => diffLines(before, after, { drawsWhiteSpace }), [before, after, drawsWhiteSpace]);
  return (
    <Scroll role="group" aria-label="Differences" tabIndex={0} sx={{ flex: '1 1 auto', background: color.surface }}>
      <Titles>
        <div>{titles[0]}</div>
        <div>{titles[1]}</div>
      </Titles>
      <TextDiff lines={lines} />
    </Scroll>
  );
}
