import IconButton, { type IconButtonProps } from '@mui/material/IconButton';
import Tooltip from '@mui/material/Tooltip';

/** A button that shows only an icon. The label is both its tooltip and its accessible name. */
export function IconAction({ label, ...button }: IconButtonProps & { readonly label: string }) {
  const control = <IconButton aria-label={label} {...button} />;
  return button.disabled ? control : <Tooltip title={label}>{control}</Tooltip>;
}
