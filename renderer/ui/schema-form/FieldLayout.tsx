import type { SchemaProblem } from '#shared/schema/validate';
import KeyIcon from '@mui/icons-material/KeyOutlined';
import { styled } from '@mui/material/styles';
import { color, hairline, monospaced } from '../theme/tokens';
import type { Field } from './fields';

const WIDE = '@container (min-width: 440px)';

const INDENT = 20;

/** The name stands beside its control where there is room, and above it elsewhere. Controls line up at any depth. */
export const FieldGrid = styled('div', { shouldForwardProp: (name) => name !== 'depth' })<{ depth: number }>(
  ({ depth }) => ({
    display: 'grid',
    gridTemplateColumns: 'minmax(0, 1fr)',
    columnGap: 12,
    [WIDE]: { gridTemplateColumns: `max(88px, clamp(120px, 27cqi, 190px) - ${depth * INDENT}px) minmax(0, 1fr)` },
    '&[data-item="true"]': { gridTemplateColumns: '16px minmax(0, 1fr)', columnGap: 6 },
    '&:not(:hover, :focus-within) .on-demand': { opacity: 0 },
  }),
);

export const Nested = styled('div')({
  display: 'grid',
  gap: 10,
  margin: '-2px 0 2px 5px',
  paddingLeft: INDENT - 6,
  borderLeft: hairline,
});

/** Two lines at most. Give it a `title` with the whole text. */
export const Help = styled('div')`
  display: -webkit-box;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
  overflow: hidden;
  overflow-wrap: anywhere;
  margin-top: 2px;
  color: ${color.muted};
  font-size: 12px;
  line-height: 1.4;
`;

const Name = styled('label')({
  ...monospaced,
  alignSelf: 'start',
  paddingBlock: 5,
  overflowWrap: 'anywhere',
  '& svg': { marginLeft: 4, fontSize: 13, verticalAlign: 'middle', color: color.muted },
});

interface FieldNameProps {
  readonly field: Field;
  readonly controlId: string;
  readonly isSet: boolean;
}

export function FieldName({ field: { step, required, key }, controlId, isSet }: FieldNameProps) {
  if (typeof step === 'number') return <Name style={{ color: color.muted }}>{step}</Name>;
  return (
    <Name htmlFor={controlId} style={{ fontWeight: isSet ? 650 : 400 }}>
      {step}
      {required && (
        <span title="Required" style={{ color: color.danger }}>
          *
        </span>
      )}
      {key && <KeyIcon titleAccess="Key: says which instance is meant" />}
    </Name>
  );
}

export function FieldProblems({ problems }: { readonly problems: readonly Pick<SchemaProblem, 'message' | 'hint'>[] }) {
  return problems.map(({ message, hint }) => (
    <div key={message} role="alert" style={{ color: color.danger, fontSize: 12, overflowWrap: 'anywhere' }}>
      {message} {hint}
    </div>
  ));
}
