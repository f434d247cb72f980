import SearchIcon from '@mui/icons-material/Search';
import Box from '@mui/material/Box';
import Dialog from '@mui/material/Dialog';
import InputBase from '@mui/material/InputBase';
import { useId, useState, type KeyboardEvent } from 'react';
import { useNavigation } from '../../stores/window/navigation-store';
import { matchesSearch } from '../../ui/components/format';
import { Detail, Truncated } from '../../ui/components/layout';
import { indexAfterKey } from '../../ui/components/list-keys';
import { ListRow } from '../../ui/components/SelectList';
import { Shortcut } from '../../ui/components/Shortcut';
import { runInBackground } from '../../ui/components/Toasts';
import { color, hairline } from '../../ui/theme/tokens';
import { paletteEntries, type PaletteEntry } from './entries';

const MAX_SHOWN = 60;

function search(entries: readonly PaletteEntry[], query: string): PaletteEntry[] {
  const rank = ({ title }: PaletteEntry): number =>
    Number(title.toLowerCase().startsWith(query.toLowerCase())) + Number(matchesSearch(query, title));
  return entries
    .filter(({ title, detail }) => matchesSearch(query, title, detail))
    .sort((a, b) => rank(b) - rank(a))
    .slice(0, MAX_SHOWN);
}

const close = (): void => useNavigation.setState({ paletteOpen: false });

function choose({ title, run }: PaletteEntry): void {
  close();
  runInBackground(`${title} did not work`, run);
}

function keepInView(row: HTMLElement | null): void {
  row?.scrollIntoView({ block: 'nearest' });
}

export function CommandPalette() {
  const id = useId();
  const [entries] = useState(paletteEntries);
  const [{ query, current }, setState] = useState({ query: '', current: 0 });
  const found = search(entries, query);

  const onKeyDown = (event: KeyboardEvent): void => {
    const next =
      event.key === 'Home' || event.key === 'End' ? undefined : indexAfterKey(event.key, current, found.length);
    if (next !== undefined) setState({ query, current: next });
    else if (event.key === 'Enter' && found[current]) choose(found[current]);
    else return;
    event.preventDefault();
  };

  return (
    <Dialog
      open
      fullWidth
      onClose={close}
      slotProps={{
        paper: {
          'aria-label': 'Command palette',
          sx: { alignSelf: 'flex-start', mt: '10vh', maxHeight: 'min(440px, 80vh)' },
        },
      }}
    >
      <InputBase
        autoFocus
        value={query}
        placeholder="Search commands, instances and files"
        startAdornment={<SearchIcon sx={{ color: color.muted, mr: 1 }} />}
        inputProps={{
          role: 'combobox',
          'aria-label': 'Search commands, instances and files',
          'aria-expanded': found.length > 0,
          'aria-controls': id,
          'aria-activedescendant': found.length > 0 ? `${id}-${current}` : undefined,
        }}
        onChange={({ target }) => setState({ query: target.value, current: 0 })}
        onKeyDown={onKeyDown}
        sx={{ flex: 'none', height: 44, px: 1.5, fontSize: 14, borderBottom: hairline }}
      />
      {found.length === 0 && <Box sx={{ p: 2, color: color.muted }}>Nothing matches.</Box>}
      <Box id={id} role="listbox" aria-label="Matches" hidden={found.length === 0} sx={{ py: 0.5, overflow: 'auto' }}>
        {found.map((entry, index) => (
          <ListRow
            key={index}
            id={`${id}-${index}`}
            ref={index === current ? keepInView : undefined}
            role="option"
            aria-selected={index === current}
            style={{ height: 30, gap: 8 }}
            onClick={() => choose(entry)}
          >
            <Truncated title={entry.title}>{entry.title}</Truncated>
            <Detail title={entry.detail}>{entry.detail}</Detail>
            <Shortcut keys={entry.shortcut} />
          </ListRow>
        ))}
      </Box>
    </Dialog>
  );
}
