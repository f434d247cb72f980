import type { Place } from '#shared/problem/diagnostic';
import { ancestorsOf, isLeaf, type InstanceView, type RunView } from '#shared/run/run-view';
import Checkbox from '@mui/material/Checkbox';
import { styled } from '@mui/material/styles';
import type { KeyboardEvent } from 'react';
import { VirtualList } from '../components/VirtualList';
import { color, hairline, STALE } from '../theme/tokens';
import { InstanceDetail } from './InstanceDetail';
import { HEADER_HEIGHT, InstanceHeader } from './InstanceHeader';
import type { ResultRow } from './result-rows';

export interface ResultProps {
  readonly view: RunView;
  /** Makes the place of each problem a link. */
  readonly onOpenPlace?: (place: Place) => void;
  /** Puts a checkbox on each top-level instance. */
  readonly choice?: {
    readonly chosen: ReadonlySet<string>;
    readonly onChoose: (key: string, isChosen: boolean) => void;
  };
  readonly selectedKey?: string;
  readonly onSelect?: (key: string) => void;
  /** Offers to write the actual value of a differing property into the document. */
  readonly onAccept?: (instance: InstanceView, property: string) => void;
}

const INDENT = 18;
const CHOICE_WIDTH = 30;

/** The padding of a nested row carries a guide line for each group around it. */
const Item = styled('div')({
  position: 'relative',
  background: `repeating-linear-gradient(to right, transparent 0 11px, ${color.borderStrong} 11px 12px, transparent 12px ${INDENT}px) no-repeat`,
  '& > div:first-of-type': { borderBottom: hairline },
});

const keyOf = ({ instance }: ResultRow): string => instance.key;

/** The up and down keys go from one instance's header to the next. */
function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
  const headers = [...event.currentTarget.querySelectorAll<HTMLElement>('button[aria-current]')];
  const current = headers.findIndex((header) => header.parentElement?.contains(document.activeElement));
  headers[current + (event.key === 'ArrowDown' ? 1 : -1)]?.focus();
  event.preventDefault();
}

interface ResultListProps extends ResultProps {
  readonly rows: readonly ResultRow[];
  readonly onOpen: (key: string, open: boolean) => void;
}

export function ResultList({
  view,
  rows,
  selectedKey,
  onSelect,
  onOpen,
  onOpenPlace,
  onAccept,
  choice,
}: ResultListProps) {
  return (
    <VirtualList
      // The rows are sorted anew when a run ends, so the list starts over from the top.
      key={view.status}
      aria-label="Results"
      items={rows}
      keyOf={keyOf}
      rowHeight={HEADER_HEIGHT + 1}
      revealIndex={selectedKey === undefined ? undefined : rows.findIndex((row) => keyOf(row) === selectedKey)}
      onKeyDown={moveFocus}
      // In a very low pane the summary scrolls away, and leaves room for the rows.
      style={{ minHeight: 'min(160px, 100%)' }}
    >
      {(row) => {
        const { key, name, outcome } = row.instance;
        const indent = row.depth * INDENT;
        const gutter = choice ? CHOICE_WIDTH : 0;
        const isExcluded = choice && !choice.chosen.has(ancestorsOf(view, row.instance)[0]?.key ?? key);
        return (
          <Item
            role="group"
            aria-label={name}
            style={{ paddingLeft: gutter + indent, backgroundSize: `${indent}px 100%`, backgroundPositionX: gutter }}
          >
            {choice && row.depth === 0 && (
              <Checkbox
                checked={!isExcluded}
                onChange={(_, isChosen) => choice.onChoose(key, isChosen)}
                slotProps={{ input: { 'aria-label': `Include ${name}` } }}
                sx={{ position: 'absolute', left: 6, top: 1 }}
              />
            )}
            <div style={isExcluded ? STALE : undefined}>
              <InstanceHeader
                row={row}
                selected={key === selectedKey}
                onSelect={() => onSelect?.(key)}
                onOpen={(open) => onOpen(key, open)}
              />
              {row.open && outcome && (
                <InstanceDetail
                  outcome={outcome}
                  operation={view.operation ?? 'test'}
                  isGroup={!isLeaf(row.instance)}
                  onOpenPlace={onOpenPlace}
                  onAccept={onAccept && ((property) => onAccept(row.instance, property))}
                />
              )}
            </div>
          </Item>
        );
      }}
    </VirtualList>
  );
}
