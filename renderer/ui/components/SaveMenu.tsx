import SaveIcon from '@mui/icons-material/SaveAltOutlined';
import Button from '@mui/material/Button';
import Menu from '@mui/material/Menu';
import MenuItem from '@mui/material/MenuItem';
import { useState } from 'react';

interface SaveMenuProps<Format> {
  readonly label: string;
  /** Each format, with its title. */
  readonly formats: readonly (readonly [Format, string])[];
  readonly onPick: (format: Format) => void;
}

/** A button that asks in which format to save. */
export function SaveMenu<Format extends string>({ label, formats, onPick }: SaveMenuProps<Format>) {
  const [anchor, setAnchor] = useState<HTMLElement>();
  const pick = (format: Format): void => {
    setAnchor(undefined);
    onPick(format);
  };
  return (
    <>
      <Button aria-haspopup="menu" startIcon={<SaveIcon />} onClick={({ currentTarget }) => setAnchor(currentTarget)}>
        {label}
      </Button>
      <Menu open={anchor !== undefined} anchorEl={anchor} onClose={() => setAnchor(undefined)}>
        {formats.map(([format, title]) => (
          <MenuItem key={format} onClick={() => pick(format)}>
            {title}
          </MenuItem>
        ))}
      </Menu>
    </>
  );
}
