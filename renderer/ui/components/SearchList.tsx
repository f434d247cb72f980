import Box from '@mui/material/Box';
import Popover from '@mui/material/Popover';
import { useState, type KeyboardEvent, type ReactNode } from 'react';
import { hairline } from '../theme/tokens';
import { Muted, Pane } from './layout';
import { indexAfterKey } from './list-keys';
import { SearchField } from './SearchField';
import { SelectList } from './SelectList';

interface SearchListProps<Item> {
  readonly label: string;
  /** The items that match a search, the best first. */
  readonly find: (search: string) => readonly Item[];
  readonly keyOf: (item: Item) => string;
  readonly onPick: (item: Item) => void;
  readonly rowHeight?: number;
  readonly children: (item: Item) => ReactNode;
}

/** Type to narrow the list, move with the arrow keys, and pick with Enter or a click. */
export function SearchList<Item>({ label, find, keyOf, onPick, rowHeight, children }: SearchListProps<Item>) {
  const [{ search, index }, setState] = useState({ search: '', index: 0 });
  const items = find(search.trim());
  const current = items[index];
  const onKeyDown = (event: KeyboardEvent): void => {
    const next = /^(Home|End)$/.test(event.key) ? undefined : indexAfterKey(event.key, index, items.length);
    if (next !== undefined) setState({ search, index: next });
    else if (event.key === 'Enter' && current !== undefined) onPick(current);
    else return;
    event.preventDefault();
  };
  return (
    <Pane>
      <Box onKeyDown={onKeyDown} sx={{ p: 1, mb: 0.5, borderBottom: hairline }}>
        <SearchField
          autoFocus
          fullWidth
          label={label}
          value={search}
          onChange={(next) => setState({ search: next, index: 0 })}
        />
      </Box>
      {items.length === 0 ? (
        <Muted sx={{ p: 1.5 }}>Nothing matches.</Muted>
      ) : (
        <SelectList
          label="Matches"
          items={items}
          keyOf={keyOf}
          rowHeight={rowHeight}
          selectedKey={current === undefined ? undefined : keyOf(current)}
          onSelect={(item) => setState({ search, index: items.indexOf(item) })}
          onActivate={onPick}
        >
          {children}
        </SelectList>
      )}
    </Pane>
  );
}

interface PopoverProps {
  readonly anchor: HTMLElement | undefined;
  readonly onClose: () => void;
}

/** The list under the button that opened it. */
export function SearchPopover<Item>({ anchor, onClose, onPick, ...list }: SearchListProps<Item> & PopoverProps) {
  if (!anchor) return null;
  const pick = (item: Item): void => {
    onClose();
    onPick(item);
  };
  return (
    <Popover
      open
      anchorEl={anchor}
      onClose={onClose}
      transitionDuration={0}
      anchorOrigin={{ vertical: 'bottom', horizontal: 'left' }}
      slotProps={{
        paper: { role: 'dialog', 'aria-label': list.label, sx: { width: 340, height: 240, border: hairline } },
      }}
    >
      <SearchList {...list} onPick={pick} />
    </Popover>
  );
}
