import type { CommandId } from '#shared/commands';
import type { IconButtonProps } from '@mui/material/IconButton';
import { runCommand, withShortcut } from '../stores/window/commands';
import { IconAction } from '../ui/components/IconAction';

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
