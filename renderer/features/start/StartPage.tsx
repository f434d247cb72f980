import { COMMANDS, type CommandId } from '#shared/commands';
import ExportIcon from '@mui/icons-material/FileDownloadOutlined';
import FileIcon from '@mui/icons-material/FileOpenOutlined';
import FolderIcon from '@mui/icons-material/FolderOpenOutlined';
import NewIcon from '@mui/icons-material/NoteAddOutlined';
import Box from '@mui/material/Box';
import ButtonBase from '@mui/material/ButtonBase';
import { styled } from '@mui/material/styles';
import Typography from '@mui/material/Typography';
import type { ComponentType } from 'react';
import { runCommand, shortcutOf } from '../../stores/window/commands';
import { Muted, Row, Scroll, Spacer } from '../../ui/components/layout';
import { useIsNarrow } from '../../ui/components/narrow-window';
import { Shortcut } from '../../ui/components/Shortcut';
import { color, hairline } from '../../ui/theme/tokens';
import { Examples, Recents } from './StartLists';

interface StartAction {
  readonly command: CommandId;
  readonly description: string;
  readonly Icon: ComponentType;
}

/** The commands that the start page offers first. */
const START_ACTIONS: readonly StartAction[] = [
  { command: 'exportMachine', description: 'Capture it as a document.', Icon: ExportIcon },
  { command: 'newDocument', description: 'Start from a small document.', Icon: NewIcon },
  { command: 'openFile', description: 'A document in YAML or JSON.', Icon: FileIcon },
  { command: 'openFolder', description: 'Work on all its documents.', Icon: FolderIcon },
];

const Card = styled(ButtonBase)({
  display: 'grid',
  justifyContent: 'stretch',
  alignContent: 'start',
  gap: 2,
  padding: 14,
  border: hairline,
  borderRadius: 8,
  background: color.chrome,
  font: 'inherit',
  textAlign: 'left',
  '&:hover': { borderColor: color.borderStrong, background: color.hover },
  '& svg': { fontSize: 20, color: color.accent },
});

/** The shapes of packaging/icon.svg, in the colours of the theme. */
function Logo() {
  return (
    <svg viewBox="4 4 56 56" width={44} height={44} aria-hidden style={{ flex: 'none' }}>
      <rect x="4" y="4" width="56" height="56" rx="13" fill={color.accent} />
      <g fill="none" stroke={color.onAccent} strokeLinecap="round" strokeLinejoin="round">
        <path d="M18 22h18M18 30h10" strokeWidth="4" opacity="0.8" />
        <path d="M28 39l6 6 13-15" strokeWidth="5.5" />
      </g>
    </svg>
  );
}

const columns = (narrowest: number) => ({
  display: 'grid',
  gridTemplateColumns: `repeat(auto-fit, minmax(${narrowest}px, 1fr))`,
});

export function StartPage() {
  const isNarrow = useIsNarrow();
  return (
    <Scroll sx={{ display: 'flex' }}>
      <Box
        sx={{ display: 'grid', gap: 4, width: 'min(920px, 100%)', height: 'fit-content', mx: 'auto', p: 4, pt: '10vh' }}
      >
        <Row sx={{ gap: 2 }}>
          <Logo />
          <div>
            <Typography variant="h1">DSC Console</Typography>
            <Muted>See what is on this machine, what would change, and what did.</Muted>
          </div>
        </Row>
        <Box sx={{ ...columns(isNarrow ? 200 : 160), gap: 1.5 }}>
          {START_ACTIONS.map(({ command, description, Icon }) => (
            <Card key={command} onClick={() => runCommand(command)}>
              <Row as="span" aria-hidden sx={{ mb: 1 }}>
                <Icon />
                <Spacer />
                <Shortcut keys={shortcutOf(command)} />
              </Row>
              <span style={{ fontWeight: 600 }}>{COMMANDS[command].title}</span>
              <Muted sx={{ fontSize: 12 }}>{description}</Muted>
            </Card>
          ))}
        </Box>
        <Box sx={{ ...columns(260), gap: 4 }}>
          <Examples />
          <Recents />
        </Box>
        <Muted sx={{ fontSize: 12 }}>
          Drop a file on this window to open it. <Shortcut keys={shortcutOf('showPalette')} /> finds every command.
        </Muted>
      </Box>
    </Scroll>
  );
}
