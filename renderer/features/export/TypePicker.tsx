import { nounOf } from '#shared/export/from-state';
import type { ExportableType } from '#shared/export/types';
import { formatCount } from '#shared/text/words';
import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import Checkbox from '@mui/material/Checkbox';
import { styled } from '@mui/material/styles';
import { SectionHeader } from '../../ui/components/Headers';
import { Detail, Muted, Row, Scroll, Truncated } from '../../ui/components/layout';
import { Notice } from '../../ui/components/Notice';
import { FailedView, LoadingView } from '../../ui/components/Placeholders';
import { StateIcon } from '../../ui/components/StateIcon';
import { color } from '../../ui/theme/tokens';
import { isPicked, loadOffer, obstacleTo, pick, pickedTypes, useChoice } from './choice-store';
import { useExport } from './export-store';
import { PathList } from './PathList';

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

function TypeLine({ offered }: { readonly offered: ExportableType }) {
  const choice = useChoice();
  const { type, description, unavailable } = offered;
  const obstacle = obstacleTo(offered, choice);
  const owner = type.slice(0, type.indexOf('/'));
  return (
    <Line title={[type, obstacle ?? description].filter(Boolean).join('\n')}>
      <Checkbox
        checked={isPicked(offered, choice)}
        disabled={obstacle !== undefined}
        onChange={(_event, checked) => pick([type], checked)}
        slotProps={{ input: { 'aria-label': type } }}
      />
      <Truncated sx={{ color: obstacle && color.muted }}>{nounOf(type)}</Truncated>
      <Detail sx={{ pl: 0.25 }}>{unavailable ? 'unavailable' : owner !== 'DscConsole' && owner}</Detail>
      <Progress type={type} />
    </Line>
  );
}

const isSeldomUsed = ({ when, unavailable }: ExportableType): boolean => when !== 'always' || unavailable !== undefined;

const usualFirst = (left: ExportableType, right: ExportableType): number =>
  Number(isSeldomUsed(left)) - Number(isSeldomUsed(right)) || nounOf(left.type).localeCompare(nounOf(right.type));

/** Which types the next export is to list, and how the listing of each is going. */
export function TypePicker() {
  const choice = useChoice();
  const { offer, problems } = choice;
  if (problems)
    return <FailedView title="The types could not be listed" problems={problems} onRetry={() => void loadOffer()} />;
  if (!offer) return <LoadingView label="Looking for types…" />;
  const ofMachine = offer.types.filter(({ when }) => when !== 'underPath').sort(usualFirst);
  const names = ofMachine.map(({ type }) => type);
  const anyPicked = pickedTypes(choice).some((type) => names.includes(type));
  const lineOf = (offered: ExportableType) => <TypeLine key={offered.type} offered={offered} />;
  return (
    <Scroll sx={{ background: color.chrome, pb: 1 }}>
      {offer.warnings.map((text) => (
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
        {choice.paths.length > 0 && offer.types.filter(({ when }) => when === 'underPath').map(lineOf)}
      </Box>
    </Scroll>
  );
}
