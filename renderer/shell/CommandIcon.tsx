import type { CommandId } from '#shared/commands';
import type { IconButtonProps } from '@mui/material/IconButton';
import { IconAction } from '../components/IconAction';
import { runCommand, withShortcut } from './commands';

/** An icon button for a command, with the shortcut in its tooltip. */
export function CommandIcon({
  command,
  label,
  ...button
}: IconButtonProps & { readonly command: CommandId; readonly label: string }) {
  return (
    <IconAction
      label={withShortcut(label, command)}
      aria-label={label}
      onClick={() => runCommand(command)}
      {...button}
    />
  );
}
