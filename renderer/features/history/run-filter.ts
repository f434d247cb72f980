import { summarizeEntry, type RunEntry } from '#shared/history/past-run';
import { OPERATION_WORDS } from '#shared/render/words';
import { matchesSearch } from '../../ui/components/format';

export const RUN_KINDS = {
  All: () => true,
  Applies: ({ operation }) => operation === 'set',
  Drift: ({ counts }) => counts.differs > 0,
  Failed: ({ status }) => status === 'failed' || status === 'interrupted',
} satisfies Record<string, (run: RunEntry) => boolean>;

export interface RunFilter {
  readonly search: string;
  readonly kind: keyof typeof RUN_KINDS;
}

export const NO_FILTER: RunFilter = { search: '', kind: 'All' };

const TIME = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'medium' });

export function timeOf({ startedAt }: RunEntry): string {
  const time = Date.parse(startedAt);
  return Number.isNaN(time) ? startedAt : TIME.format(time);
}

function wordsOf(run: RunEntry): string[] {
  const { id, file, operation, status, startedAt, startedBy } = run;
  return [id, file, OPERATION_WORDS[operation].noun, status, startedAt, timeOf(run), startedBy, summarizeEntry(run)];
}

export const filterRuns = (runs: readonly RunEntry[], { search, kind }: RunFilter): RunEntry[] =>
  runs.filter((run) => RUN_KINDS[kind](run) && (search === '' || matchesSearch(search, ...wordsOf(run))));
