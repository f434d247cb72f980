import { formatCount } from '#shared/text/words';
import { countOf } from '../../ui/components/format';
import type { Tone } from '../../ui/theme/tokens';
import type { ExportState } from './export-store';
import { hasEnded } from './listings';

export interface ExportSummary {
  readonly tone: Tone;
  readonly text: string;
  /** How much of the work that is under way is done, from 0 to 1. */
  readonly progress?: number;
  readonly nextAction?: 'test' | 'results';
}

/** Describes the progress of the export, and finally whether the document matches the machine. */
export function summarizeExport({ status, listings, ticked, test }: ExportState): ExportSummary {
  if (status === 'listing') {
    const ended = listings.filter(hasEnded).length;
    return {
      tone: 'muted',
      text: `Listing: ${ended} of ${countOf(listings.length, 'type')} done.`,
      progress: ended / (listings.length || 1),
    };
  }
  if (ticked.length === 0) return { tone: 'muted', text: status === 'cancelled' ? 'Cancelled.' : 'Nothing is ticked.' };
  if (!test && status === 'cancelled')
    return {
      tone: 'warning',
      text: 'Cancelled. The document holds only the types that had finished.',
      nextAction: 'test',
    };
  if (!test) return { tone: 'muted', text: 'The document has not been tested.', nextAction: 'test' };

  const { matches, differs, failed, blocked } = test.view.counts;
  const [done, total] = [matches + differs + failed + blocked, countOf(test.ticked.length, 'instance')];
  if (test.view.status === 'running') {
    return {
      tone: 'muted',
      text: `Testing against this machine: ${formatCount(done)} of ${total}.`,
      progress: done / test.ticked.length,
    };
  }
  if (test.ticked !== ticked)
    return { tone: 'muted', text: 'The ticks have changed since the last test.', nextAction: 'test' };
  if (test.view.status === 'cancelled') return { tone: 'muted', text: 'The test was cancelled.', nextAction: 'test' };
  if (test.view.status === 'succeeded' && differs === 0)
    return { tone: 'success', text: `The document matches this machine: ${total} tested.` };
  if (differs > 0)
    return {
      tone: 'warning',
      text: `The document does not match this machine in ${formatCount(differs)} of ${total}.`,
      nextAction: 'results',
    };
  return {
    tone: 'danger',
    text: `${formatCount(test.ticked.length - matches)} of ${total} could not be tested.`,
    nextAction: 'results',
  };
}
