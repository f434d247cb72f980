import { planNotes } from '#shared/render/plan-notes';
import type { InstanceResult } from '#shared/run/events';
import { isLeaf } from '#shared/run/run-view';
import { capitalized } from '#shared/text/words';
import LoopIcon from '@mui/icons-material/Repeat';
import RestartIcon from '@mui/icons-material/RestartAlt';
import { styled } from '@mui/material/styles';
import { Chevron } from '../components/Chevron';
import { countOf } from '../components/format';
import { Detail, Truncated } from '../components/layout';
import { StateIcon, StateWord } from '../components/StateIcon';
import { Tag } from '../components/Tag';
import { color } from '../theme/tokens';
import type { ResultRow } from './result-rows';

export const HEADER_HEIGHT = 30;

const Header = styled('button')({
  display: 'flex',
  alignItems: 'center',
  gap: 6,
  width: '100%',
  height: HEADER_HEIGHT,
  padding: '0 12px 0 4px',
  border: 'none',
  background: 'none',
  color: 'inherit',
  font: 'inherit',
  textAlign: 'left',
  '&:hover': { background: color.hover },
  '&[aria-current="true"]': { background: color.selected },
});

/** The "previewed by a test" note applies to most external resources, so it appears only in the details. */
function NoteTags({ outcome }: { readonly outcome: InstanceResult }) {
  return planNotes(outcome).map(
    ({ kind, label }) =>
      kind !== 'test' && (
        <Tag key={label} tone={kind === 'elevation' ? 'accent' : 'muted'}>
          {capitalized(label)}
        </Tag>
      ),
  );
}

interface InstanceHeaderProps {
  readonly row: ResultRow;
  readonly selected: boolean;
  readonly onSelect: () => void;
  readonly onOpen: (open: boolean) => void;
}

export function InstanceHeader({ row: { instance, open }, selected, onSelect, onOpen }: InstanceHeaderProps) {
  const { name, type, state, copyIndex, outcome, children } = instance;
  return (
    <Header
      type="button"
      aria-expanded={open}
      aria-current={selected}
      onClick={() => {
        // The first click selects the instance and keeps it expanded. Only a later click collapses it.
        onOpen(!selected || !open);
        onSelect();
      }}
      onKeyDown={({ key }) => {
        if (key === 'ArrowRight' || key === 'ArrowLeft') onOpen(key === 'ArrowRight');
      }}
    >
      <span
        onClick={(event) => {
          event.stopPropagation();
          onOpen(!open);
        }}
      >
        <Chevron open={open} />
      </span>
      <StateIcon state={state} decorative />
      <Truncated title={name} style={{ fontWeight: 500 }}>
        {name}
      </Truncated>
      <Detail title={type}>{type}</Detail>
      {!isLeaf(instance) && <Tag>{countOf(children.length, 'instance')}</Tag>}
      {copyIndex !== undefined && (
        <Tag title={`The member of a loop with index ${copyIndex}`}>
          <LoopIcon />
          {copyIndex}
        </Tag>
      )}
      {outcome?.adapter !== undefined && <Tag title={`Run through ${outcome.adapter}`}>Adapted</Tag>}
      {outcome && <NoteTags outcome={outcome} />}
      {outcome && outcome.restarts.length > 0 && (
        <Tag tone="warning">
          <RestartIcon />
          Restart
        </Tag>
      )}
      <StateWord state={state} />
    </Header>
  );
}
