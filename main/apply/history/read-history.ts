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
import { errorCode, errorDiagnostic, failure } from '#shared/problem/failure';
import { unlessMissing } from '#shared/problem/file-error';
import { newerFormatFailure } from '#shared/problem/newer-format';
import type { RunEvent } from '#shared/run/events';
import type { Log } from '#shared/run/log';
import { applyEvents, EMPTY_RUN, isLeaf, viewOf, type RunView } from '#shared/run/run-view';
import { EMPTY_MAP, valueAt, type Value } from '#shared/value/value';
import { kindOfJournal, type JournalFolder } from './journal-folder';

const READS_AT_ONCE = 16;

export interface Journal extends PastRun {
  readonly revertRecords: readonly RevertRecord[];
  /** The keys of the instances that started, in the order in which they did. */
  readonly startOrder: readonly string[];
}

function headerIn(line: Value | undefined, path: string): Header {
  const refusal = newerFormatFailure(path, valueAt(line, ['version']), HISTORY_VERSION);
  if (refusal) throw refusal;
  const header = headerModel.safeParse(line).data;
  if (!header) throw failure('input', `${path} is not a journal, or its first line is damaged.`);
  return header;
}

function entryOf(id: string, header: Header, end: Pick<RunEntry, 'status' | 'endedAt' | 'counts'>): RunEntry {
  const { operation, file, startedAt, startedBy, host, user, systemRoot } = header;
  const { status, endedAt, counts } = end;
  return { id, operation, status, file, startedAt, endedAt, startedBy, host, user, systemRoot, counts };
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
  const [first, ...lines] = await journals.read(id);
  const header = headerIn(first, journals.pathOf(id));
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

async function readEntry(journals: JournalFolder, id: string): Promise<RunEntry | undefined> {
  const ends = await journals.readEnds(id);
  if (!ends) return undefined;
  const [first, last] = ends;
  const footer = footerModel.safeParse(last).data;
  if (!footer || first === undefined) return (await readJournal(journals, id)).entry;
  const counts = { ...EMPTY_RUN.counts, ...Object.fromEntries(footer.counts) };
  return entryOf(id, headerIn(first, journals.pathOf(id)), { ...footer, counts });
}

/** Lists runs, newest first. An unreadable journal is skipped with a warning. */
export async function listRuns(journals: JournalFolder, log: Log, most = Infinity): Promise<RunEntry[]> {
  const limit = pLimit(READS_AT_ONCE);
  const read = (id: string): Promise<RunEntry | undefined> =>
    // Another run may just have pruned this journal.
    unlessMissing(readEntry(journals, id)).catch((error: unknown) => {
      log('warn', fileFailure('read', journals.pathOf(id), error).message);
      return undefined;
    });
  const entries = await Promise.all((await journals.ids()).slice(0, most).map((id) => limit(read, id)));
  return entries.filter((entry) => entry !== undefined);
}

/** Finds a run by its id, a prefix or suffix of its id, `latest` or `latest-set`. */
export async function findRun(journals: JournalFolder, wanted: string): Promise<Journal> {
  const ids = await journals.ids();
  const latest = new Map([
    ['latest', ids.slice(0, 1)],
    ['latest-set', ids.filter((id) => kindOfJournal(id) === 'set').slice(0, 1)],
  ]);
  const matching = latest.get(wanted) ?? ids.filter((id) => id.startsWith(wanted) || id.endsWith(`-${wanted}`));
  const [id] = matching;
  if (id !== undefined && matching.length === 1 && wanted !== '') return readJournal(journals, id);
  const message =
    matching.length > 1 ? `'${wanted}' fits ${matching.length} runs.` : `The history has no run '${wanted}'.`;
  throw failure('argument', message, { code: 'no-run', hint: "'history list' shows the id of each run." });
}
