import { styled } from '@mui/material/styles';
import { useId, useMemo, type KeyboardEvent, type ReactNode } from 'react';
import { color } from '../theme/tokens';
import { Chevron } from './Chevron';
import { Row } from './layout';
import { indexAfterKey } from './list-keys';
import { VirtualList } from './VirtualList';

export const ListRow = styled(Row)({
  gap: 6,
  marginInline: 4,
  paddingInline: 8,
  borderRadius: 5,
  cursor: 'default',
  userSelect: 'none',
  '&:hover': { background: color.hover },
  '&[aria-selected="true"]': { background: color.selected },
  ':focus-visible > * > * > &[aria-selected="true"]': { boxShadow: `inset 0 0 0 1px ${color.accent}` },
});

const INDENT = 14;

/** Makes the list a tree. Its items are the rows in view: the children of a closed row are left out. */
interface TreeShape<Item> {
  readonly depthOf: (item: Item) => number;
  /** `undefined` for a row that has no children. */
  readonly isOpen: (item: Item) => boolean | undefined;
  readonly toggle: (item: Item) => void;
}

interface SelectListProps<Item> {
  readonly label: string;
  readonly items: readonly Item[];
  readonly keyOf: (item: Item) => string;
  readonly selectedKey: string | undefined;
  readonly onSelect: (item: Item) => void;
  /** A click, or Enter. Without it, a row is only selected. */
  readonly onActivate?: (item: Item) => void;
  /** Gives rows a checked state. Space then activates a row, like Enter. */
  readonly checkedOf?: (item: Item) => boolean | 'mixed';
  readonly rowHeight?: number;
  readonly tree?: TreeShape<Item>;
  readonly children: (item: Item) => ReactNode;
}

/** A virtual list or tree with one selected row, which the arrow keys move. */
export function SelectList<Item>(props: SelectListProps<Item>) {
  const { label, items, keyOf, selectedKey, onSelect, onActivate, checkedOf, rowHeight = 26, tree, children } = props;
  const id = useId();
  const selected = useMemo(() => items.findIndex((item) => keyOf(item) === selectedKey), [items, keyOf, selectedKey]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const current = items[selected];
    const next = items[indexAfterKey(event.key, selected, items.length) ?? -1];
    if (next !== undefined) onSelect(next);
    else if (current === undefined) return;
    else if (event.key === 'Enter' || (event.key === ' ' && checkedOf)) onActivate?.(current);
    else if (event.key === (tree?.isOpen(current) ? 'ArrowLeft' : 'ArrowRight')) tree?.toggle(current);
    else return;
    event.preventDefault();
  };

  return (
    <VirtualList
      role={tree ? 'tree' : 'listbox'}
      aria-label={label}
      aria-activedescendant={selected >= 0 ? `${id}-${selected}` : undefined}
      items={items}
      keyOf={keyOf}
      rowHeight={rowHeight}
      revealIndex={selected}
      onKeyDown={onKeyDown}
      sx={selected >= 0 ? { outline: 'none' } : undefined}
    >
      {(item, index) => (
        <ListRow
          id={`${id}-${index}`}
          role={tree ? 'treeitem' : 'option'}
          aria-selected={index === selected}
          aria-checked={checkedOf?.(item)}
          aria-level={tree && tree.depthOf(item) + 1}
          aria-expanded={tree?.isOpen(item)}
          style={{ minHeight: rowHeight, paddingLeft: tree && 2 + tree.depthOf(item) * INDENT }}
          onClick={() => {
            onSelect(item);
            onActivate?.(item);
          }}
        >
          {tree && <Toggle item={item} tree={tree} />}
          {children(item)}
        </ListRow>
      )}
    </VirtualList>
  );
}

function Toggle<Item>({ item, tree }: { readonly item: Item; readonly tree: TreeShape<Item> }) {
  const open = tree.isOpen(item);
  return (
    <span
      style={{ marginRight: -4 }}
      onClick={(event) => {
        if (open === undefined) return;
        event.stopPropagation();
        tree.toggle(item);
      }}
    >
      <Chevron open={open} />
    </span>
  );
}
