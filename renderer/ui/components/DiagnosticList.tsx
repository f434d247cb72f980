import { formatPlace, type Diagnostic, type Place } from '#shared/problem/diagnostic';
import Link from '@mui/material/Link';
import { styled } from '@mui/material/styles';
import { color, monospaced, type Tone } from '../theme/tokens';
import { baseName } from './format';
import { Muted } from './layout';
import { ToneIcon } from './Notice';

export const SEVERITY_TONES: Record<Diagnostic['severity'], Tone> = {
  error: 'danger',
  warning: 'warning',
  info: 'accent',
};

const Item = styled('div')({
  display: 'grid',
  gridTemplateColumns: '16px minmax(0, 1fr)',
  columnGap: 8,
  paddingBlock: 4,
  whiteSpace: 'pre-wrap',
  overflowWrap: 'anywhere',
  '& > svg': { marginTop: 2 },
});

interface PlaceProps {
  /** Makes each place a link. */
  readonly onOpenPlace?: (place: Place) => void;
  /** Overrides how a file is named, for files that share a base name. */
  readonly placeName?: (place: Place) => string;
}

function PlaceLink({ place, onOpenPlace, placeName }: PlaceProps & { readonly place: Place }) {
  const text = formatPlace({ ...place, file: placeName?.(place) ?? baseName(place.file) });
  const shared = { title: formatPlace(place), sx: { '&&': monospaced } };
  if (!onOpenPlace) return <Muted {...shared}>{text}</Muted>;
  return (
    <Link
      component="button"
      {...shared}
      onClick={() => {
        onOpenPlace(place);
      }}
    >
      {text}
    </Link>
  );
}

/** The cause, the place, and what to do next. */
export function DiagnosticItem({ diagnostic, ...places }: PlaceProps & { readonly diagnostic: Diagnostic }) {
  const { severity, message, hint, place } = diagnostic;
  return (
    <Item>
      <ToneIcon tone={SEVERITY_TONES[severity]} label={severity} />
      <div>
        {message} {place && <PlaceLink place={place} {...places} />}
        {hint && <div style={{ color: color.muted }}>{hint}</div>}
      </div>
    </Item>
  );
}

export function DiagnosticList({
  diagnostics,
  ...places
}: PlaceProps & { readonly diagnostics: readonly Diagnostic[] }) {
  return diagnostics.map((diagnostic, index) => <DiagnosticItem key={index} diagnostic={diagnostic} {...places} />);
}
