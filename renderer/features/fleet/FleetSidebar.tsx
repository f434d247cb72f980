import MenuItem from '@mui/material/MenuItem';
import Select from '@mui/material/Select';
import { documentAt, isUnsaved } from '../../stores/documents/document-store';
import { SectionHeader } from '../../ui/components/Headers';
import { Muted, Pane, Scroll } from '../../ui/components/layout';
import { color, hairline } from '../../ui/theme/tokens';
import { showDocument, useFleet } from './fleet-store';
import { isPushRunning, usePush } from './push-store';
import { Fields, InstallAnsible, PushForm } from './PushForm';

/** @param documents Their names, by path. */
export function FleetSidebar({ documents }: { readonly documents: ReadonlyMap<string, string> }) {
  const hasAnsible = useFleet((fleet) => fleet.hasAnsible);
  const path = useFleet((fleet) => fleet.path) ?? '';
  const isBusy = usePush(({ push }) => isPushRunning(push));
  const open = documentAt(path);
  return (
    <Pane as="aside" aria-label="Push" sx={{ background: color.chrome }}>
      <SectionHeader title="Document" />
      <Fields sx={{ gap: 0.5, borderBottom: hairline }}>
        <Select
          value={documents.has(path) ? path : ''}
          disabled={isBusy}
          inputProps={{ 'aria-label': 'Document' }}
          onChange={({ target }) => showDocument(target.value)}
        >
          {Array.from(documents, ([value, name]) => (
            <MenuItem key={value} value={value}>
              {name}
            </MenuItem>
          ))}
        </Select>
        {open && isUnsaved(open) && (
          <Muted sx={{ fontSize: 12, color: color.warning }}>It has unsaved edits. Nodes get the saved file.</Muted>
        )}
      </Fields>
      <SectionHeader title="Push" />
      <Scroll>{hasAnsible === undefined ? null : hasAnsible ? <PushForm /> : <InstallAnsible />}</Scroll>
    </Pane>
  );
}
