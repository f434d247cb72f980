import { foldUnchanged, type DiffLine, type Fold } from '#shared/render/line-diff';
import ButtonBase from '@mui/material/ButtonBase';
import { styled } from '@mui/material/styles';
import { useMemo, useState } from 'react';
import { color, hairline, monospaced } from '../theme/tokens';
import { changedWords, sideBySide, type LinePair } from './diff-rows';
import { countOf } from './format';

/** Rows drawn at a time, so that a rewritten file of any size opens at once. */
const PAGE = 200;

const Grid = styled('div')({
  ...monospaced,
  display: 'grid',
  gridTemplateColumns: 'repeat(2, minmax(0, 1fr))',
  lineHeight: '19px',
  '& > div': { display: 'flex', paddingRight: 6, whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' },
  '& > div::before': {
    content: 'attr(data-gutter)',
    flex: 'none',
    paddingInline: 6,
    color: color.muted,
    whiteSpace: 'pre',
  },
  '& [data-side="after"]': { borderLeft: hairline },
  '& [data-kind="removed"]': { background: color.dangerTint },
  '& [data-kind="added"]': { background: color.successTint },
  '& [data-kind="absent"]': { background: color.chrome },
  '& small': {
    marginLeft: 2,
    padding: '0 2px',
    border: `1px solid ${color.borderStrong}`,
    borderRadius: 3,
    fontSize: 9,
  },
  '& del, & ins': { textDecoration: 'none', borderRadius: 2 },
  '& del': { background: color.removedMark },
  '& ins': { background: color.addedMark },
});

const Unfold = styled(ButtonBase)({
  gridColumn: '1 / -1',
  height: 20,
  fontSize: 11,
  color: color.muted,
  background: color.chrome,
  '&:hover': { color: color.text },
});

const SIGNS = { same: ' ', removed: '-', added: '+' };

/** `diffLines` draws line ends with symbols that few fonts have. */
const LINE_ENDS: Partial<Record<string, string>> = { '␍': 'CR', '␊': 'LF' };

const withLineEndLabels = (text: string) =>
  text.split(/([␍␊])/).map((part, index) => (index % 2 === 1 ? <small key={index}>{LINE_ENDS[part]}</small> : part));

function Sides({ pair, digits }: { readonly pair: LinePair; readonly digits: number }) {
  const words = changedWords(pair);
  return (['before', 'after'] as const).map((side) => {
    const line = pair[side];
    const Mark = side === 'before' ? 'del' : 'ins';
    const gutter = line && `${String(line[`${side}Line`]).padStart(digits)} ${SIGNS[line.kind]}`;
    return (
      <div key={side} data-side={side} data-kind={line?.kind ?? 'absent'} data-gutter={gutter}>
        <span>
          {words[side].map(({ text, changed }, index) =>
            changed ? <Mark key={index}>{withLineEndLabels(text)}</Mark> : withLineEndLabels(text),
          )}
        </span>
      </div>
    );
  });
}

const isWhole = (lines: readonly (DiffLine | Fold)[]): lines is readonly DiffLine[] =>
  lines.every(({ kind }) => kind !== 'folded');

/** Two texts side by side. Unchanged lines far from a change are folded, and can be unfolded if they were given. */
export function TextDiff({ lines }: { readonly lines: readonly (DiffLine | Fold)[] }) {
  const [folded, setFolded] = useState(true);
  const [limit, setLimit] = useState(PAGE);
  const rows = useMemo(() => sideBySide(folded && isWhole(lines) ? foldUnchanged(lines) : lines), [lines, folded]);
  const lineCount = lines.reduce((sum, line) => sum + (line.kind === 'folded' ? line.count : 1), 0);
  return (
    <Grid>
      {rows.slice(0, limit).map((row, index) =>
        row.kind === 'folded' ? (
          <Unfold key={index} disabled={!isWhole(lines)} onClick={() => setFolded(false)}>
            {countOf(row.count, 'unchanged line')}
          </Unfold>
        ) : (
          <Sides key={index} pair={row} digits={String(lineCount).length} />
        ),
      )}
      {rows.length > limit && (
        <Unfold onClick={() => setLimit(limit * 4)}>Show more ({countOf(rows.length - limit, 'line')} left)</Unfold>
      )}
    </Grid>
  );
}
