import { defaultRangeExtractor, useVirtualizer, type Range } from '@tanstack/react-virtual';
import { useCallback, useEffect, useEffectEvent, useRef, type ComponentProps, type ReactNode } from 'react';
import { Scroll } from './layout';

interface VirtualListProps<Item> extends Omit<ComponentProps<typeof Scroll>, 'children' | 'ref'> {
  readonly items: readonly Item[];
  /** Needed if rows can be reordered. Declare it outside the component, as a new function remeasures every row. */
  readonly keyOf?: (item: Item) => string;
  /** A guess at the height of a row. Rows are measured as they come into view. */
  readonly rowHeight: number;
  /** Scrolls to this row whenever it is another row than before. */
  readonly revealIndex?: number;
  readonly children: (item: Item, index: number) => ReactNode;
}

/** A scrolling list that draws only the rows in view. */
export function VirtualList<Item>({
  items,
  keyOf,
  rowHeight,
  revealIndex = -1,
  children,
  ...scroll
}: VirtualListProps<Item>) {
  const scroller = useRef<HTMLDivElement>(null);
  // eslint-disable-next-line react-hooks/incompatible-library -- The virtualizer is passed to nothing that is memoised.
  const virtualizer = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller.current,
    getItemKey: useCallback(
      (index: number) => (!keyOf || items[index] === undefined ? index : keyOf(items[index])),
      [items, keyOf],
    ),
    estimateSize: () => rowHeight,
    overscan: 8,
    // That row stays drawn when it is scrolled away, since `aria-activedescendant` may name it.
    rangeExtractor: useCallback(
      (range: Range) => {
        const inView = defaultRangeExtractor(range);
        const isHidden = revealIndex >= 0 && revealIndex < range.count && !inView.includes(revealIndex);
        return isHidden ? [...inView, revealIndex].sort((a, b) => a - b) : inView;
      },
      [revealIndex],
    ),
    useFlushSync: false,
  });

  const revealKey = revealIndex >= 0 ? virtualizer.options.getItemKey(revealIndex) : undefined;
  const reveal = useEffectEvent(() => virtualizer.scrollToIndex(revealIndex));
  useEffect(() => {
    if (revealKey !== undefined) reveal();
  }, [revealKey]);

  return (
    <Scroll ref={scroller} tabIndex={0} role="group" {...scroll}>
      <div style={{ position: 'relative', height: virtualizer.getTotalSize() }}>
        {virtualizer.getVirtualItems().map(({ key, index, start }) => (
          <div
            key={key}
            ref={virtualizer.measureElement}
            data-index={index}
            style={{ position: 'absolute', insetInline: 0, top: start }}
          >
            {items[index] !== undefined && children(items[index], index)}
          </div>
        ))}
      </div>
    </Scroll>
  );
}
