// The revert of a Line from its states, for a file of which the history may keep no copy.
import { withEntry, without } from '#shared/value/value';
import { withAbsolutePath } from '../disk/paths';
import type { AdjustedRevert, ProposedRevert } from '../kit/built-in';

const exactly = (line: string): string => `^${line.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')}$`;

const placeIsLost = (noun: string): string =>
  `The history does not know where the ${noun} stood, so it comes back where a new one would go.`;

function revertBlock(proposed: ProposedRevert): AdjustedRevert {
  const properties = withAbsolutePath(proposed, 'path');
  if (proposed.wasCreated) return { properties };
  if (!properties.has('block')) return { unrestorable: 'The block cannot come back without its lines.' };
  return proposed.wasRemoved ? { properties, unrestorable: placeIsLost('block') } : { properties };
}

/** The run's own pattern is never used again: it may match lines that others have added since. */
export function revertLine(proposed: ProposedRevert): AdjustedRevert {
  const { desired, items, wasCreated, wasRemoved } = proposed;
  if (desired.has('marker')) return revertBlock(proposed);
  const properties = without(withAbsolutePath(proposed, 'path'), 'pattern');
  if (!properties.has('line')) return { unrestorable: 'The history does not have the line.' };
  if (wasCreated) return { properties };
  if (items.length > (wasRemoved ? 1 : 0)) {
    return { unrestorable: 'Several lines matched, and the history has neither all of them nor their places.' };
  }
  if (wasRemoved) return { properties, unrestorable: placeIsLost('line') };

  const written = proposed.after.get('line');
  if (typeof written !== 'string') return { unrestorable: 'The history does not have the line that replaced it.' };
  const matches = desired.get('matches') === 'all' ? 'one' : (desired.get('matches') ?? 'one');
  return { properties: withEntry(withEntry(properties, 'pattern', exactly(written)), 'matches', matches) };
}
