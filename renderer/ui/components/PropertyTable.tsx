import { isPresenceName } from '#shared/run/presence';
import { KNOWN_AFTER_APPLY } from '#shared/render/plan-notes';
import { inlineValue, type PropertyChange, type PropertyStatus } from '#shared/render/property-changes';
import { equals } from '#shared/value/value';
import AcceptIcon from '@mui/icons-material/EditNoteOutlined';
import ButtonBase from '@mui/material/ButtonBase';
import { styled } from '@mui/material/styles';
import { useState } from 'react';
import { color, hairline, monospaced } from '../theme/tokens';
import { Chevron } from './Chevron';
import { IconAction } from './IconAction';
import { TextDiff } from './TextDiff';
import { ValueText } from './ValueText';

export const Frame = styled('div')({
  containerType: 'inline-size',
  border: hairline,
  borderRadius: 6,
  overflow: 'hidden',
});

/** The keys that are folded away with the other matching properties still say which thing this is. */
const Target = styled('div')({
  ...monospaced,
  display: 'flex',
  flexWrap: 'wrap',
  columnGap: 16,
  padding: '3px 8px',
  lineHeight: '19px',
  overflowWrap: 'anywhere',
  borderBottom: hairline,
  '& span span': { color: color.muted },
});

const Table = styled('table')({
  display: 'block',
  '& thead, & tbody': { display: 'block' },
  '& tr': {
    display: 'grid',
    gridTemplateColumns: 'minmax(0, 112px)',
    gridAutoFlow: 'column',
    gridAutoColumns: 'minmax(0, 1fr)',
  },
  '& th, & td': { padding: '3px 8px', textAlign: 'left', lineHeight: '19px' },
  '& td': { ...monospaced, lineHeight: '19px' },
  '& th + th, & td': { borderLeft: hairline },
  '& thead th': { background: color.chrome, color: color.muted, fontSize: 11.5, fontWeight: 500 },
  '& tbody tr': { borderTop: hairline, color: color.muted },
  '& tbody th': { ...monospaced, fontWeight: 400, overflowWrap: 'anywhere' },
  '& td[data-lines]': { padding: 0 },
  '& tr[data-status="differing"]': {
    color: color.text,
    '& th': { fontWeight: 600 },
    '& td[data-side="before"]': { background: color.dangerTint },
    '& td[data-side="after"]': { background: color.successTint },
  },
  // In a narrow pane, a line diff takes the whole width, under its name.
  '@container (max-width: 620px)': {
    '& tr': { gridTemplateColumns: 'minmax(0, 84px)' },
    '& tr:has(td[data-lines])': { display: 'block', '& > *': { display: 'block', borderLeft: 'none' } },
  },
  // At medium widths, keep the diff's divider aligned with the column headings.
  '@container (500px <= width <= 620px)': {
    '& td[data-lines] > *': { gridTemplateColumns: 'calc(50% + 42px) minmax(0, 1fr)' },
  },
  // In a very narrow pane, pairs of values also move below their name.
  '@container (max-width: 300px)': {
    '& tr': { gridTemplateColumns: 'none' },
    '& thead th:first-of-type': { display: 'none' },
    '& tbody tr': { gridTemplateColumns: 'repeat(2, minmax(0, 1fr))', gridAutoFlow: 'row' },
    '& tbody th, & td:only-of-type': { gridColumn: '1 / -1' },
    '& thead th:nth-of-type(2), & td:first-of-type': { borderLeft: 'none' },
  },
});

const Unfold = styled(ButtonBase)({
  width: '100%',
  height: 25,
  justifyContent: 'flex-start',
  gap: 2,
  paddingInline: 4,
  borderTop: hairline,
  color: color.muted,
  fontSize: 12,
  '&:hover': { background: color.hover },
});

const isSameOnBothSides = ({ status, before, after }: PropertyChange): boolean =>
  status !== 'differing' && before !== undefined && after !== undefined && equals(before, after);

function Cells({ change, compared }: { readonly change: PropertyChange; readonly compared: boolean }) {
  const { status, before, after, lines } = change;
  if (change.isKnownAfterApply)
    return (
      <>
        {compared && (
          <td>
            <ValueText value={before} />
          </td>
        )}
        <td>
          <i>({KNOWN_AFTER_APPLY})</i>
        </td>
      </>
    );
  if (lines)
    return (
      <td colSpan={2} data-lines>
        <TextDiff lines={lines} />
      </td>
    );
  if (!compared || isSameOnBothSides(change))
    return (
      <td colSpan={compared ? 2 : 1}>
        <ValueText value={before} />
      </td>
    );
  return (
    <>
      <td data-side="before">
        <ValueText value={before} />
      </td>
      <td data-side="after">{(status !== 'unmanaged' || after !== undefined) && <ValueText value={after} />}</td>
    </>
  );
}

const STATUSES = ['differing', 'matching', 'unmanaged'] as const;

const having = (changes: readonly PropertyChange[], wanted: PropertyStatus) =>
  changes.filter(({ status }) => status === wanted);

function splitForFolding(changes: readonly PropertyChange[]): [shown: PropertyChange[], folded: PropertyChange[]] {
  // When an instance is created or removed, also show the matching properties, as they identify it.
  if (having(changes, 'differing').some(({ name }) => isPresenceName(name))) {
    return [changes.filter(({ status }) => status !== 'unmanaged'), having(changes, 'unmanaged')];
  }
  const [shown = [], ...folded] = STATUSES.map((status) => having(changes, status)).filter(({ length }) => length > 0);
  return [shown, folded.flat()];
}

const describeFolded = (folded: readonly PropertyChange[]): string =>
  STATUSES.map((status) => ({ status, count: having(folded, status).length }))
    .filter(({ count }) => count > 0)
    .map(({ status, count }) => `${count} ${status}`)
    .join(', ');

interface PropertyTableProps {
  /** From `propertyChanges`. */
  readonly changes: readonly PropertyChange[];
  /** With one heading, the table shows only what was found. */
  readonly headings?: readonly [before: string, after?: string];
  /** Puts an "accept actual" button on each row that differs. */
  readonly onAccept?: (property: string) => void;
}

/** Compares properties side by side. If some differ, only those are shown and the rest are collapsed. */
export function PropertyTable({ changes, headings = ['Actual', 'Desired'], onAccept }: PropertyTableProps) {
  const [unfolded, setUnfolded] = useState(false);
  const [shown, folded] = splitForFolding(changes);
  const target = folded.filter(({ isTarget }) => isTarget);
  return (
    <Frame>
      {target.length > 0 && (
        <Target>
          {target.map(({ name, before }) => (
            <span key={name}>
              <span>{name}</span> {typeof before === 'string' ? before : inlineValue(before ?? null)}
            </span>
          ))}
        </Target>
      )}
      <Table>
        <thead>
          <tr>
            {['Property', ...headings].map((heading) => (
              <th key={heading} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {(unfolded ? [...shown, ...folded] : shown).map((change) => (
            <tr key={change.name} data-status={change.status}>
              <th scope="row" aria-label={change.name}>
                {onAccept && change.status === 'differing' && change.before !== undefined && (
                  <IconAction
                    label={`Accept the actual ${change.name}`}
                    onClick={() => onAccept(change.name)}
                    sx={{ float: 'right', width: 19, height: 19, mr: -0.5, p: 0 }}
                  >
                    <AcceptIcon sx={{ fontSize: 16 }} />
                  </IconAction>
                )}
                {change.name}
              </th>
              <Cells change={change} compared={headings[1] !== undefined} />
            </tr>
          ))}
        </tbody>
      </Table>
      {folded.length > 0 && (
        <Unfold aria-expanded={unfolded} onClick={() => setUnfolded(!unfolded)}>
          <Chevron open={unfolded} />
          {describeFolded(folded)}
        </Unfold>
      )}
    </Frame>
  );
}
