import ButtonBase from '@mui/material/ButtonBase';
import { styled } from '@mui/material/styles';
import Tooltip from '@mui/material/Tooltip';
import { runCommand, withShortcut } from '../stores/window/commands';
import { useNavigation } from '../stores/window/navigation-store';
import { color, hairline } from '../ui/theme/tokens';
import { SCREENS } from './screens';

const Nav = styled('nav')({
  display: 'flex',
  flexDirection: 'column',
  flex: 'none',
  gap: 4,
  padding: 6,
  background: color.chrome,
  borderRight: hairline,
});

const Entry = styled(ButtonBase)({
  width: 34,
  height: 34,
  borderRadius: 7,
  color: color.muted,
  '& svg': { fontSize: 20 },
  '&:hover': { background: color.hover, color: color.text },
  '&[aria-current]': { background: color.selected, color: color.accent },
});

export function Rail() {
  const current = useNavigation(({ screen }) => screen);
  return (
    <Nav aria-label="Screens">
      {Object.entries(SCREENS).map(([id, { title, Icon, command, atBottom }]) => (
        <Tooltip key={id} title={withShortcut(title, command)} placement="right">
          <Entry
            aria-label={title}
            aria-current={id === current ? 'page' : undefined}
            style={{ marginTop: atBottom ? 'auto' : 0 }}
            onClick={() => runCommand(command)}
          >
            <Icon />
          </Entry>
        </Tooltip>
      ))}
    </Nav>
  );
}
