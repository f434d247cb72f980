import type { InstanceResult } from '../run/events';

export const KNOWN_AFTER_APPLY = 'known after apply';

/** What a comparison of states does not show, or what it cannot be trusted on. */
export interface PlanNote {
  readonly kind: 'command' | 'unknown' | 'elevation' | 'test';
  /** Short enough for a tag. */
  readonly label: string;
  readonly text: string;
}

function unknownsNote({ knownAfterApply }: InstanceResult): PlanNote | false {
  if (!knownAfterApply) return false;
  const text = knownAfterApply.condition
    ? `whether it runs is ${KNOWN_AFTER_APPLY}, as its condition rests on an earlier change`
    : 'a value rests on an earlier change';
  return { kind: 'unknown', label: KNOWN_AFTER_APPLY, text };
}

function elevationNote({ needsElevation, unread, state }: InstanceResult): PlanNote | false {
  if (!needsElevation) return false;
  if (state === 'changed') return { kind: 'elevation', label: 'elevated', text: 'ran elevated' };
  const text = unread ? 'needs elevation, without which its state cannot be read' : 'needs elevation';
  return { kind: 'elevation', label: 'needs elevation', text };
}

function commandNote({ runsCommand, state }: InstanceResult): PlanNote | false {
  if (!runsCommand) return false;
  if (state === 'changed') return { kind: 'command', label: 'ran a command', text: 'ran a command' };
  return { kind: 'command', label: 'runs a command', text: 'runs a command, whose effects no preview can show' };
}

const TEST_NOTE: PlanNote = {
  kind: 'test',
  label: 'from a test',
  text: 'worked out from a test, as the resource has no what-if',
};

export const planNotes = (outcome: InstanceResult): PlanNote[] =>
  [
    commandNote(outcome),
    unknownsNote(outcome),
    elevationNote(outcome),
    outcome.fromTest === true && !outcome.runsCommand && TEST_NOTE,
  ].filter((note) => note !== false);

/** Whether a preview can say no more of the instance than that it may change. */
export const isUncertain = ({ state, knownAfterApply, unread }: InstanceResult): boolean =>
  state === 'willChange' && (knownAfterApply !== undefined || unread === true);
