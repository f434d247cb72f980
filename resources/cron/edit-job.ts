import { refusal } from '#shared/problem/refusal';
import { joinLines } from '../disk/system-table';
import { escapeCommand, isSameCommand, splitComment, unescapeCommand, type Dialect } from './command';
import type { CronState } from './cron';
import {
  DISABLED,
  lineOf,
  MARKER,
  namedJobsIn,
  parseTable,
  type CronTable,
  type Job,
  type JobParts,
} from './cron-table';
import { findDuplicates, findJob, type Match } from './find-job';
import { isSameSchedule } from './schedule';

export interface JobEdit {
  readonly text: string;
  /** The lines that were removed besides the job's own. */
  readonly duplicates: readonly Job[];
}

const markerLine = (name: string): string => `${MARKER}${name}\n`;

function dropJob(lines: string[], { index, marker }: Job): void {
  lines[index] = '';
  if (marker) lines[marker.index] = '';
}

function commandFor(command: string, old: string, dialect: Dialect): string {
  const current = unescapeCommand(old, dialect);
  if (current !== undefined && isSameCommand(command, current)) return old;
  const written = escapeCommand(command, dialect);
  const annotated = written + splitComment(old).comment;
  const keepsMeaning = unescapeCommand(annotated, dialect) !== undefined && splitComment(annotated).code === written;
  return keepsMeaning ? annotated : written;
}

/** Only what differs is written again, so the rest of the line keeps its spelling. */
function partsFor(desired: CronState, job: Job | undefined, hasUsers: boolean, dialect: Dialect): JobParts {
  const { name, schedule, command, user, enabled = true } = desired;
  if (!job && (schedule === undefined || command === undefined)) {
    throw refusal(`Cannot write the job '${name}': it needs both a 'schedule' and a 'command'.`);
  }
  const spacing = { indent: '', afterSchedule: ' ', afterUser: hasUsers ? ' ' : '', end: '\n' };
  const old = job?.parts ?? { ...spacing, commentSign: '', schedule: '', user: hasUsers ? 'root' : '', command: '' };
  return {
    ...old,
    commentSign: enabled ? '' : old.commentSign || DISABLED,
    schedule: schedule === undefined || (job && isSameSchedule(schedule, job.schedule)) ? old.schedule : schedule,
    user: user ?? old.user,
    command: command === undefined ? old.command : commandFor(command, old.command, dialect),
    end: `${old.end.replace(/[\r\n]/g, '')}\n`,
  };
}

function removeJob(table: CronTable, desired: CronState, { job, marker }: Match): JobEdit {
  const lines = [...table.lines];
  const others = namedJobsIn(table).filter((other) => other !== job);
  const repeats = job ? findDuplicates(table, job) : [];
  const isTwin = (other: Job): boolean =>
    !other.marker && findJob({ ...table, jobs: [other], markers: [] }, { ...desired, name: '' }).job !== undefined;
  const duplicates = others.filter(
    (other) => repeats.includes(other) || other.marker?.name === desired.name || isTwin(other),
  );
  for (const each of [...(job ? [job] : []), ...duplicates]) dropJob(lines, each);
  if (marker) lines[marker.index] = '';
  // Hand-written jobs with one command are numbered, and the next would take over the name of the one that goes.
  for (const other of others) {
    if (other.stem === job?.stem && other.index > job.index && !other.marker && !duplicates.includes(other)) {
      lines[other.index] = markerLine(other.name) + lineOf(other.parts);
    }
  }
  return { text: joinLines(lines), duplicates };
}

function writeJob(table: CronTable, desired: CronState, { job, marker }: Match, dialect: Dialect): JobEdit {
  const lines = [...table.lines];
  const line = lineOf(partsFor(desired, job, table.hasUsers, dialect));
  const keepsMarker = job?.marker?.name === desired.name;
  if (marker) lines[marker.index] = keepsMarker ? (lines[marker.index] ?? '').replace(/\r+\n$/, '\n') : '';
  lines[job?.index ?? marker?.index ?? lines.length] = keepsMarker ? line : markerLine(desired.name) + line;
  const duplicates = job ? findDuplicates(table, job) : [];
  for (const duplicate of duplicates) dropJob(lines, duplicate);

  // The new form of the job may be that of a line which was there already.
  const written = parseTable(joinLines(lines), table.hasUsers);
  const own = findJob(written, desired).job;
  const twins = own ? findDuplicates(written, own) : [];
  const kept = [...written.lines];
  for (const twin of twins) dropJob(kept, twin);
  return { text: joinLines(kept), duplicates: [...duplicates, ...twins] };
}

/** Changes the job where it is, adds it, or removes it. */
export const editJob = (table: CronTable, desired: CronState, match: Match, dialect: Dialect): JobEdit =>
  desired._exist === false ? removeJob(table, desired, match) : writeJob(table, desired, match, dialect);
