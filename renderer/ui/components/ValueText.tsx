import { inlineValue, isMultiLine, valueText } from '#shared/render/property-changes';
import type { Value } from '#shared/value/value';
import Link from '@mui/material/Link';
import { styled } from '@mui/material/styles';
import { useState } from 'react';
import { color, font, monospaced } from '../theme/tokens';

const Text = styled('span')({ ...monospaced, whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' });

/** Matches the preview of a long value: at most eight lines of 400 characters. */
const BEGINNING = /^(?:.{0,400}\r?\n){0,7}.{0,400}/;

/** A value for reading. A long one shows its beginning until the rest is asked for. */
export function ValueText({ value }: { readonly value: Value | undefined }) {
  const [whole, setWhole] = useState(false);
  if (value === undefined)
    return <span style={{ color: color.muted, fontFamily: font.ui, fontSize: 12 }}>not set</span>;
  const text = isMultiLine(value) ? valueText(value).trimEnd() : inlineValue(value);
  const shown = whole ? text : (BEGINNING.exec(text)?.[0] ?? text);
  return (
    <Text>
      {shown}
      {shown !== text && (
        <Link component="button" sx={{ display: 'block' }} onClick={() => setWhole(true)}>
          Show all
        </Link>
      )}
    </Text>
  );
}
