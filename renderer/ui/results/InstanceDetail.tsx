import type { Place } from '#shared/problem/diagnostic';
import { notableEffects, planNotes } from '#shared/render/plan-notes';
import { propertyChanges, showsOnlyDesired } from '#shared/render/property-changes';
import { OPERATION_WORDS } from '#shared/render/words';
import type { InstanceResult, Operation } from '#shared/run/events';
import { capitalized } from '#shared/text/words';
import Box from '@mui/material/Box';
import { memo } from 'react';
import { DiagnosticList } from '../components/DiagnosticList';
import { Muted } from '../components/layout';
import { PropertyTable } from '../components/PropertyTable';
import { Effects } from './Effects';

interface InstanceDetailProps {
  readonly outcome: InstanceResult;
  readonly operation: Operation;
  /** A group's properties are its children, which have rows of their own. */
  readonly isGroup: boolean;
  readonly onOpenPlace?: (place: Place) => void;
  readonly onAccept?: (property: string) => void;
}

function noteOn(outcome: InstanceResult, hasProperties: boolean): string | undefined {
  const { state } = outcome;
  if (state === 'skipped') return 'Its condition does not hold, so it was left alone.';
  if (state === 'ran') return 'Its set was called without a test, and reported no change.';
  if (state === 'failed' || state === 'blocked') return undefined;
  const notes = planNotes(outcome).filter(({ label, text }) => text !== label);
  if (notes.length > 0) return notes.map(({ text }) => `${capitalized(text)}.`).join(' ');
  return hasProperties ? undefined : 'The resource reported no properties.';
}

export const InstanceDetail = memo(function InstanceDetail({
  outcome,
  operation,
  isGroup,
  onOpenPlace,
  onAccept,
}: InstanceDetailProps) {
  const { problems, state } = outcome;
  const wasCompared = !isGroup && state !== 'failed' && state !== 'blocked' && state !== 'skipped';
  const changes = wasCompared ? propertyChanges(outcome) : [];
  const effects = notableEffects(outcome);
  const note = isGroup ? undefined : noteOn(outcome, changes.length > 0);
  if (problems.length === 0 && isGroup) return null;
  return (
    <Box sx={{ display: 'grid', gridTemplateColumns: 'minmax(0, 1fr)', gap: 0.5, pt: 0.5, pr: 1.5, pb: 1.5, pl: 3.25 }}>
      <DiagnosticList diagnostics={problems} onOpenPlace={onOpenPlace} />
      {changes.length > 0 && (
        <PropertyTable
          changes={changes}
          headings={showsOnlyDesired(outcome) ? ['Desired'] : OPERATION_WORDS[operation].headings}
          onAccept={onAccept}
        />
      )}
      {effects.length > 0 && <Effects effects={effects} />}
      {note && <Muted sx={{ fontSize: 12 }}>{note}</Muted>}
    </Box>
  );
});
