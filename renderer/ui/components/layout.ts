import { styled } from '@mui/material/styles';
import { BAR_HEIGHT, color, hairline, monospaced, truncated } from '../theme/tokens';

/** Children side by side, centred on one line. */
export const Row = styled('div')({ display: 'flex', alignItems: 'center', gap: 8, minWidth: 0 });

/** A column that fills its parent. */
export const Pane = styled('div')({
  display: 'flex',
  flexDirection: 'column',
  flex: 1,
  height: '100%',
  minWidth: 0,
  minHeight: 0,
});

/** The part of a pane that takes the remaining height, and scrolls. */
export const Scroll = styled('div')({ flex: 1, minHeight: 0, overflow: 'auto' });

/** A line of controls at the top of a pane. It wraps where the pane is narrow. */
export const Toolbar = styled(Row)({
  flex: 'none',
  flexWrap: 'wrap',
  minHeight: BAR_HEIGHT,
  padding: '4px 12px',
  rowGap: 4,
  borderBottom: hairline,
});

export const Spacer = styled('span')({ flex: 1 });
export const Muted = styled('span')({ color: color.muted });
export const Mono = styled('span')(monospaced);

/** One line that ends in an ellipsis. Give it a `title` with the whole text. */
export const Truncated = styled('span')(truncated);

/** Secondary text after a name. It is truncated before the name is. */
export const Detail = styled('span')({ ...truncated, flex: '1 1 0', color: color.muted, fontSize: 12 });

/** Says why a list in a panel is empty. */
export const EmptyNote = styled('p')({ margin: '8px 14px', color: color.muted });
