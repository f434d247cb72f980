import { styled } from '@mui/material/styles';
import { color, hairline } from '../theme/tokens';

const Key = styled('kbd')({
  flex: 'none',
  padding: '0 5px',
  border: hairline,
  borderRadius: 4,
  background: color.chrome,
  color: color.muted,
  fontFamily: 'inherit',
  fontSize: 11,
  fontWeight: 400,
  lineHeight: '17px',
});

export function Shortcut({ keys }: { readonly keys: string | undefined }) {
  return keys === undefined ? null : <Key>{keys}</Key>;
}
