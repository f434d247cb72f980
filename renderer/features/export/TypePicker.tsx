import { nounOf } from '#shared/export/from-state';
import type { ExportableType } from '#shared/export/types';
import { formatCount } from '#shared/text/words';
import AddIcon from '@mui/icons-material/Add';
import CloseIcon from '@mui/icons-material/Close';
import FolderIcon from '@mui/icons-material/FolderOutlined';
import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import Checkbox from '@mui/material/Checkbox';
import OutlinedInput from '@mui/material/OutlinedInput';
import { styled } from '@mui/material/styles';
import { useState } from 'react';
import { SectionHeader } from '../../ui/components/Headers';
import { IconAction } from '../../ui/components/IconAction';
import { Detail, Muted, Row, Scroll, Truncated } from '../../ui/components/layout';
import { Notice } from '../../ui/components/Notice';
import { FailedView, LoadingView } from '../../ui/components/Placeholders';
import { StateIcon } from '../../ui/components/StateIcon';
import { color, monospaced } from '../../ui/theme/tokens';
import { useExport } from './export-store';
import {
  addPath,
  blockingReason,
  isPicked,
  loadExportableTypes,
  pick,
  pickedTypes,
  removePath,
  useExportSelection,
} from './selection-store';

/** The paths whose files, directories and links are exported. */
function PathList() {
  const paths = useExportSelection(({ paths }) => paths);
  const [typed, setTyped] = useState('');
  // Also called on blur, so that a typed path is not lost when the user clicks Export.
  const add = (): void => {
    if (typed.trim() !== '') addPath(typed.trim());
    setTyped('');
  };
  return (
    <Box sx={{ px: 1.5, pb: 0.5 }}>
      <OutlinedInput
        fullWidth
        value={typed}
        placeholder="Add a path, such as /etc/nginx"
        inputProps={{ 'aria-label': 'Add a path' }}
        onChange={(event) => setTyped(event.target.value)}
        onKeyDown={(event) => event.key === 'Enter' && add()}
        onBlur={add}
        endAdornment={
          typed !== '' && (
            <IconAction label="Add" onClick={add}>
              <AddIcon />
            </IconAction>
          )
        }
        sx={{ height: 26, mb: 0.5, pr: 0.25, '& input': { px: 1, py: 0 } }}
      />
      {paths.map((path) => (
        <Row key={path} sx={{ height: 26, mr: -0.5 }}>
          <FolderIcon sx={{ color: color.muted }} />
          <Truncated title={path} sx={{ ...monospaced, flex: 1 }}>
            {path}
          </Truncated>
          <IconAction label={`Remove ${path}`} onClick={() => removePath(path)}>
            <CloseIcon sx={{ fontSize: 14 }} />
          </IconAction>
        </Row>
      ))}
    </Box>
  );
}

const Line = styled(Row)({
  gap: 4,
  height: 26,
  marginInline: 4,
  paddingInline: '4px 8px',
  borderRadius: 5,
  '&:hover': { background: color.hover },
}).withComponent('label');

function Progress({ type }: { readonly type: string }) {
  const listing = useExport(({ listings }) => listings.find((each) => each.type === type));
  if (!listing || listing.status === 'waiting') return null;
  if (listing.status !== 'listed') return <StateIcon state={listing.status} size={14} />;
  return (
    <Muted sx={{ fontSize: 12, fontVariantNumeric: 'tabular-nums' }}>{formatCount(listing.instances.length)}</Muted>
  );
}

function TypeLine({ exportable }: { readonly exportable: ExportableType }) {
  const selection = useExportSelection();
  const { type, description, unavailable } = exportable;
  const blocker = blockingReason(exportable, selection);
  const owner = type.slice(0, type.indexOf('/'));
  return (
    <Line title={[type, blocker ?? description].filter(Boolean).join('\n')}>
      <Checkbox
        checked={isPicked(exportable, selection)}
        disabled={blocker !== undefined}
        onChange={(_event, checked) => pick([type], checked)}
        slotProps={{ input: { 'aria-label': type } }}
      />
      <Truncated sx={{ color: blocker && color.muted }}>{nounOf(type)}</Truncated>
      <Detail sx={{ pl: 0.25 }}>{unavailable ? 'unavailable' : owner !== 'DscConsole' && owner}</Detail>
      <Progress type={type} />
    </Line>
  );
}

const isSeldomUsed = ({ when, unavailable }: ExportableType): boolean => when !== 'always' || unavailable !== undefined;

const usualFirst = (left: ExportableType, right: ExportableType): number =>
  Number(isSeldomUsed(left)) - Number(isSeldomUsed(right)) || nounOf(left.type).localeCompare(nounOf(right.type));

/** Selects the types to export, and shows the progress of each. */
export function TypePicker() {
  const selection = useExportSelection();
  const { available, problems } = selection;
  if (problems)
    return (
      <FailedView
        title="The types could not be listed"
        problems={problems}
        onRetry={() => void loadExportableTypes()}
      />
    );
  if (!available) return <LoadingView label="Looking for types…" />;
  const ofMachine = available.types.filter(({ when }) => when !== 'underPath').sort(usualFirst);
  const names = ofMachine.map(({ type }) => type);
  const anyPicked = pickedTypes(selection).some((type) => names.includes(type));
  const lineOf = (exportable: ExportableType) => <TypeLine key={exportable.type} exportable={exportable} />;
  return (
    <Scroll sx={{ background: color.chrome, pb: 1 }}>
      {available.warnings.map((text) => (
        <Notice key={text} tone="warning">
          {text}
        </Notice>
      ))}
      <SectionHeader title="Types">
        <Button variant="text" onClick={() => pick(names, !anyPicked)}>
          {anyPicked ? 'Select none' : 'Select all'}
        </Button>
      </SectionHeader>
      {ofMachine.map(lineOf)}
      <Box sx={{ mt: 1 }}>
        <SectionHeader title="Files and folders" />
        <PathList />
        {selection.paths.length > 0 && available.types.filter(({ when }) => when === 'underPath').map(lineOf)}
      </Box>
    </Scroll>
  );
}
