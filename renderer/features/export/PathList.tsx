import AddIcon from '@mui/icons-material/Add';
import CloseIcon from '@mui/icons-material/Close';
import FolderIcon from '@mui/icons-material/FolderOutlined';
import Box from '@mui/material/Box';
import OutlinedInput from '@mui/material/OutlinedInput';
import { useState } from 'react';
import { IconAction } from '../../ui/components/IconAction';
import { Row, Truncated } from '../../ui/components/layout';
import { color, monospaced } from '../../ui/theme/tokens';
import { addPath, removePath, useChoice } from './choice-store';

/** The paths whose files, directories and links are exported. */
export function PathList() {
  const paths = useChoice(({ paths }) => paths);
  const [typed, setTyped] = useState('');
  // Leaving the field adds it too, so that a path is not lost on the way to the Export button.
  const add = (): void => {
    if (typed.trim() !== '') addPath(typed.trim());
    setTyped('');
  };
  return (
    <Box sx={{ px: 1.5, pb: 0.5 }}>
      <OutlinedInput
        fullWidth
        value={typed}
        placeholder="Add a path, such as /etc/nginx"
        inputProps={{ 'aria-label': 'Add a path' }}
        onChange={(event) => setTyped(event.target.value)}
        onKeyDown={(event) => event.key === 'Enter' && add()}
        onBlur={add}
        endAdornment={
          typed !== '' && (
            <IconAction label="Add" onClick={add}>
              <AddIcon />
            </IconAction>
          )
        }
        sx={{ height: 26, mb: 0.5, pr: 0.25, '& input': { px: 1, py: 0 } }}
      />
      {paths.map((path) => (
        <Row key={path} sx={{ height: 26, mr: -0.5 }}>
          <FolderIcon sx={{ color: color.muted }} />
          <Truncated title={path} sx={{ ...monospaced, flex: 1 }}>
            {path}
          </Truncated>
          <IconAction label={`Remove ${path}`} onClick={() => removePath(path)}>
            <CloseIcon sx={{ fontSize: 14 }} />
          </IconAction>
        </Row>
      ))}
    </Box>
  );
}
