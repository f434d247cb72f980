import type { ValueMap } from '#shared/value/value';
import Box from '@mui/material/Box';
import ButtonBase from '@mui/material/ButtonBase';
import { Fragment, useState } from 'react';
import { Chevron } from '../components/Chevron';
import { Tag } from '../components/Tag';
import { ValueText } from '../components/ValueText';
import { color, hairline, monospaced } from '../theme/tokens';

const list = {
  display: 'grid',
  gridTemplateColumns: 'fit-content(35%) minmax(0, 1fr)',
  alignItems: 'baseline',
  gap: '2px 16px',
  m: 0,
  p: '0 12px 10px 26px',
  '& dt': { ...monospaced, color: color.muted, overflowWrap: 'anywhere' },
  '& dd': { m: 0 },
};

/** The values of the document's `outputs`. */
export function Outputs({ outputs }: { readonly outputs: ValueMap }) {
  const [open, setOpen] = useState(true);
  return (
    <Box
      component="section"
      aria-label="Outputs"
      sx={{ flex: 'none', maxHeight: '30%', overflow: 'auto', borderTop: hairline, background: color.chrome }}
    >
      <ButtonBase
        aria-expanded={open}
        onClick={() => setOpen(!open)}
        sx={{
          display: 'flex',
          width: '100%',
          height: 30,
          justifyContent: 'flex-start',
          gap: 0.75,
          px: 0.5,
          fontSize: 13,
          fontWeight: 500,
        }}
      >
        <Chevron open={open} /> Outputs <Tag>{outputs.size}</Tag>
      </ButtonBase>
      {open && (
        <Box component="dl" sx={list}>
          {Array.from(outputs, ([name, value]) => (
            <Fragment key={name}>
              <dt>{name}</dt>
              <dd>
                <ValueText value={value} />
              </dd>
            </Fragment>
          ))}
        </Box>
      )}
    </Box>
  );
}
