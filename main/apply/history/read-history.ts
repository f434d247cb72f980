import { stat } from 'node:fs/promises';
import { hostname } from 'node:os';
import pLimit from 'p-limit';
import { fileFailure } from '#platform/file-failure';
import type { PastRun, RunEntry } from '#shared/history/past-run';
import {
  footerModel,
  headerModel,
  HISTORY_VERSION,
  RECORD_MODELS,
  type Header,
  type Inputs,
  type RevertRecord,
} from '#shared/history/records';
import { errorCode, errorDiagnostic, failure, type Failure } from '#shared/problem/failure';
import { newerFormatFailure } from '#shared/problem/newer-format';
import type { RunEvent } from '#shared/run/events';
import type { Log } from '#shared/run/log';
import { applyEvents, EMPTY_RUN, isLeaf, viewOf, type RunView } from '#shared/run/run-view';
import { EMPTY_MAP, valueAt, type Value } from '#shared/value/value';
import { kindOfJournal, type JournalFolder } from './journal-folder';
import { withRevertLinks } from './revert-link';

const READS_AT_ONCE = 16;
/** To stay quick, a list looks for damage in the middle of a journal only if that is recent and small. */
const RUNS_CHECKED = 50;
const MAX_BYTES_CHECKED = 64 * 1024;

export interface Journal extends PastRun {
  readonly revertRecords: readonly RevertRecord[];
  /** The keys of the instances that started, in the order in which they did. */
  readonly startOrder: readonly string[];
}

const unreadable = (message: string): Failure =>
  failure('input', message, { code: 'damaged-journal', hint: 'Its run cannot be shown or reverted.' });

function headerIn(line: Value | undefined, path: string): Header {
  const refusal = newerFormatFailure(path, valueAt(line, ['version']), HISTORY_VERSION);
  if (refusal) throw refusal;
  const header = headerModel.safeParse(line).data;
  if (!header) throw unreadable(`${path} is not a journal, or its first line is damaged.`);
  return header;
}

function entryOf(id: string, header: Header, end: Pick<RunEntry, 'status' | 'endedAt' | 'counts'>): RunEntry {
  const { operation, file, startedAt, startedBy, host, user, systemRoot, reverts } = header;
  const { status, endedAt, counts } = end;
  return { id, operation, status, file, startedAt, endedAt, startedBy, host, user, systemRoot, counts, reverts };
}

function hasEnded({ pid, host }: Header): boolean {
  try {
    return host === hostname() && !process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'ESRCH';
  }
}

/** The events that an interrupted run never got to write. */
function interruption({ instances, startedAt = '' }: RunView): RunEvent[] {
  const cause = (message: string, hint?: string) => [errorDiagnostic('interrupted', message, { hint })];
  const problems = cause(
    'It was in flight when the run was interrupted, so its change may be whole, partial or not made.',
  );
  const running = [...instances.values()].filter(({ state }) => state === 'running');
  return [
    ...running.map((instance): RunEvent => {
      const outcome = { seconds: 0, differing: [], restarts: [], problems: isLeaf(instance) ? problems : [] };
      return { kind: 'instanceFinished', key: instance.key, outcome: { ...outcome, state: 'failed' } };
    }),
    {
      kind: 'finished',
      status: 'failed',
      endedAt: startedAt,
      restarts: [...instances.values()].flatMap(({ outcome }) => outcome?.restarts ?? []),
      problems: cause(
        'The journal breaks off here: the program was killed, the machine stopped, or the disk was full.',
        'Test the document to see where the machine stands.',
      ),
    },
  ];
}

function sortLines(lines: readonly (Value | undefined)[]) {
  const events: RunEvent[] = [];
  const revertRecords: RevertRecord[] = [];
  let inputs: Inputs | undefined;
  let damagedLines = 0;
  for (const line of lines) {
    const kind = valueAt(line, ['kind']);
    if (typeof kind === 'string' && !RECORD_MODELS.has(kind)) continue;
    const record = RECORD_MODELS.get(kind)?.safeParse(line).data;
    if (!record) damagedLines++;
    else if (record.kind === 'inputs') inputs = record;
    else if (record.kind === 'snapshot' || record.kind === 'traits') revertRecords.push(record);
    else if (record.kind !== 'header' && record.kind !== 'footer') events.push(record);
  }
  return { events, revertRecords, inputs, damagedLines };
}

/** Reads a journal. Truncated or corrupt lines are counted and skipped. */
async function readJournal(journals: JournalFolder, id: string): Promise<Journal> {
  const path = journals.pathOf(id);
  const values = await journals.read(id);
  if (values.length === 0) throw unreadable(`The journal ${path} is empty, as after a full disk or a power cut.`);
  const [first, ...lines] = values;
  const header = headerIn(first, path);
  const { events, revertRecords, inputs, damagedLines } = sortLines(lines);
  const { operation, file, startedAt } = header;
  const written = viewOf([{ kind: 'started', operation, file, startedAt }, ...events]);

  const isOpen = written.status === 'running' || written.status === 'notStarted';
  const isInterrupted = isOpen && (hasEnded(header) || (await journals.isAbandoned(id)));
  const view = isInterrupted ? { ...applyEvents(written, interruption(written)), endedAt: undefined } : written;
  const status = !isOpen ? written.status : isInterrupted ? 'interrupted' : 'running';
  const running = [...written.instances.values()].filter((it) => it.state === 'running' && isLeaf(it));
  return {
    entry: entryOf(id, header, { ...view, status }),
    view,
    inFlight: isOpen ? running.map(({ key }) => key) : [],
    text: inputs?.text,
    parameters: inputs?.parameters ?? EMPTY_MAP,
    damagedLines,
    revertRecords,
    startOrder: events.flatMap((event) => (event.kind === 'instanceStarted' ? event.key : [])),
  };
}

/** Takes the entry of a journal that was closed from its first and last lines. */
async function readEntry(journals: JournalFolder, id: string, isRecent: boolean, log: Log): Promise<RunEntry> {
  const path = journals.pathOf(id);
  const warnOfDamage = (count: number): void => {
    if (count > 0) log('warn', `${count === 1 ? 'One line' : `${count} lines`} of the journal ${path} cannot be read.`);
  };
  const isChecked = isRecent && (await stat(path)).size <= MAX_BYTES_CHECKED;
  const lines = isChecked ? await journals.read(id) : await journals.readEnds(id);
  const [first] = lines;
  const footer = footerModel.safeParse(lines.at(-1)).data;
  if (footer && first !== undefined) {
    const header = headerIn(first, path);
    warnOfDamage(lines.filter((line) => line === undefined).length);
    return entryOf(id, header, { ...footer, counts: { ...EMPTY_RUN.counts, ...Object.fromEntries(footer.counts) } });
  }
  const { entry, damagedLines } = await readJournal(journals, id);
  // The last line of a run that is still going may be half written.
  if (entry.status !== 'running') warnOfDamage(damagedLines);
  return entry;
}

/** Lists runs, newest first. An unreadable journal is skipped with a warning, and does not count towards `most`. */
export async function listRuns(journals: JournalFolder, log: Log, most = Infinity): Promise<RunEntry[]> {
  const limit = pLimit(READS_AT_ONCE);
  const unread = await journals.ids();
  const recent = new Set(unread.slice(0, RUNS_CHECKED));
  const read = (id: string): Promise<RunEntry | undefined> =>
    readEntry(journals, id, recent.has(id), log).catch(async (error: unknown) => {
      // Another run may just have pruned this journal.
      if (await journals.has(id)) log('warn', fileFailure('read', journals.pathOf(id), error).message);
      return undefined;
    });
  const entries: RunEntry[] = [];
  while (unread.length > 0 && entries.length < most) {
    const batch = await Promise.all(unread.splice(0, most - entries.length).map((id) => limit(read, id)));
    entries.push(...batch.filter((entry) => entry !== undefined));
  }
  return withRevertLinks(entries);
}

/** The id of the run that has taken this one back, if any has. */
export async function findRevertOf(journals: JournalFolder, id: string): Promise<string | undefined> {
  const newer = (await journals.ids()).indexOf(id);
  return (await listRuns(journals, () => undefined, newer + 1)).find((entry) => entry.id === id)?.revertedBy;
}

const noRun = (message: string): Failure =>
  failure('argument', message, { code: 'no-run', hint: "'history list' shows the id of each run." });

const LATEST = new Map<string, (id: string) => boolean>([
  ['latest', () => true],
  ['latest-set', (id) => kindOfJournal(id) === 'set'],
]);

/**
 * Finds a run by its id, a prefix or suffix of its id, `latest` or `latest-set`.
 *
 * @param onSkipped With it, `latest` and `latest-set` pass over unreadable journals, and warn here of each. Leave it out
 *   for a revert, which must fail rather than undo an older run than the one that was meant.
 */
export async function findRun(journals: JournalFolder, wanted: string, onSkipped?: Log): Promise<Journal> {
  const ids = await journals.ids();
  const isCandidate = LATEST.get(wanted);
  const matching = ids.filter(isCandidate ?? ((id) => id.startsWith(wanted) || id.endsWith(`-${wanted}`)));
  const [newest] = matching;
  if (newest === undefined || wanted === '') throw noRun(`The history has no run '${wanted}'.`);
  if (!isCandidate && matching.length > 1) throw noRun(`'${wanted}' fits ${matching.length} runs.`);
  if (!isCandidate || !onSkipped) return readJournal(journals, newest);

  for (const id of matching) {
    try {
      return await readJournal(journals, id);
    } catch (error) {
      const { message } = fileFailure('read', journals.pathOf(id), error);
      onSkipped('warn', `'${wanted}' passes over the run ${id}. ${message}`);
    }
  }
  throw noRun(`The history has no run '${wanted}' that can be read.`);
}
