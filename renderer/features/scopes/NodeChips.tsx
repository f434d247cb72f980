import { formatCount } from '#shared/text/words';
import Button from '@mui/material/Button';
import { useState, type ReactNode } from 'react';
import { Row } from '../../ui/components/layout';

const STEP = 24;

/** A wrapping line of tags, which shows the first few of a large fleet until more are asked for. */
export function NodeChips<Item>({
  items,
  children,
}: {
  readonly items: readonly Item[];
  readonly children: (item: Item) => ReactNode;
}) {
  const [shown, setShown] = useState(STEP);
  return (
    <Row sx={{ flexWrap: 'wrap', gap: 0.5 }}>
      {items.slice(0, shown).map(children)}
      {items.length > shown && (
        <Button variant="text" onClick={() => setShown(shown * 4)} sx={{ height: 18, px: 0.5, fontSize: 11 }}>
          {formatCount(items.length - shown)} more
        </Button>
      )}
    </Row>
  );
}
