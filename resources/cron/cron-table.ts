// The lines of a table of cron, and the names by which its jobs are known.
import { readableText } from '#shared/text/stray-bytes';
import { equals, withEntry, without } from '#shared/value/value';
import { joinLines, splitLines, tableFormat } from '../disk/system-table';
import { hasSameWords, programOf } from './command';
import { isSchedule, withSingleSpaces } from './schedule';

export const MARKER = '# DSC job: ';
export const DISABLED = '# DSC disabled: ';

const MARKER_LINE = /^[ \t]*# DSC job: (.*\S)/;
const COMMENT_SIGN = /^[ \t]*(?:# DSC disabled: |#[# \t]*)/;
const TIMES = String.raw`([ \t]*)(@\w+|[\d*]\S*(?:[ \t]+\S+){4})([ \t]+)`;
const COMMAND = String.raw`(\S.*?)([ \t\r]*\n?)$`;
const SYSTEM_JOB = new RegExp(String.raw`^${TIMES}(\S+)([ \t]+)${COMMAND}`, 's');
const USER_JOB = new RegExp(`^${TIMES}()()${COMMAND}`, 's');
const VARIABLE = /^[ \t]*("[^"=]*"|'[^'=]*'|(?!["'#])[^\s=]*)\s*=\s*(?:"[^"]*"\s*|'[^']*'\s*|[^\s"'].*)$/s;

/** The pieces of a job's line. Joined in this order, they are the line. */
export interface JobParts {
  /** Empty unless the job is commented out. */
  readonly commentSign: string;
  readonly indent: string;
  readonly schedule: string;
  readonly afterSchedule: string;
  /** Empty in a user's own table. */
  readonly user: string;
  readonly afterUser: string;
  readonly command: string;
  readonly end: string;
}

/** The comment that names a job. */
export interface Marker {
  readonly index: number;
  readonly name: string;
}

export interface Job {
  readonly index: number;
  readonly name: string;
  /** The name before a number is added to tell it from an earlier job's. */
  readonly stem: string;
  readonly marker?: Marker;
  readonly schedule: string;
  readonly enabled: boolean;
  readonly parts: JobParts;
}

export interface CronTable {
  readonly lines: readonly string[];
  readonly hasUsers: boolean;
  /** Also every comment that reads as a job. */
  readonly jobs: readonly Job[];
  readonly markers: readonly Marker[];
}

export const isBlank = (line: string): boolean => /^[ \t\r]*\n?$/.test(line);
export const isComment = (line: string): boolean => /^[ \t]*#/.test(line);
export const variableOn = (line: string): string | undefined => VARIABLE.exec(line)?.[1];

export const lineOf = (it: JobParts): string =>
  it.commentSign + it.indent + it.schedule + it.afterSchedule + it.user + it.afterUser + it.command + it.end;

function partsOf(line: string, hasUsers: boolean): JobParts | undefined {
  const commentSign = COMMENT_SIGN.exec(line)?.[0] ?? '';
  const match = (hasUsers ? SYSTEM_JOB : USER_JOB).exec(line.slice(commentSign.length));
  if (!match || variableOn(line) !== undefined) return undefined;
  const [, indent = '', schedule = '', afterSchedule = '', user = '', afterUser = '', command = '', end = ''] = match;
  if (commentSign !== '' && commentSign !== DISABLED && !isSchedule(withSingleSpaces(schedule))) return undefined;
  return { commentSign, indent, schedule, afterSchedule, user, afterUser, command, end };
}

/** Derives a name for a hand-written job. It stays the same if the schedule or any other line changes. */
function nameFor({ user, command }: JobParts): string {
  let hash = 0;
  for (const byte of Buffer.from(readableText(`${user} ${command}`))) hash = (hash * 31 + byte) % 0xfffffd;
  return `${readableText(programOf(command))}-${hash.toString(16).padStart(6, '0')}`;
}

/**
 * A marker names the next job, past comments and variables but not past a blank line. A line that someone commented
 * out gives way to a live one with the same command, which is its newer form.
 */
function indexOfMarked(marker: Marker, lines: readonly string[], parts: readonly (JobParts | undefined)[]) {
  let commented: { index: number; command: string } | undefined;
  for (let index = marker.index + 1; index < lines.length; index++) {
    const [line = '', job] = [lines[index], parts[index]];
    if (job?.commentSign === '' || job?.commentSign === DISABLED) {
      return !commented || hasSameWords(commented.command, job.command) ? index : commented.index;
    }
    if (job) commented ??= { index, command: job.command };
    else if (MARKER_LINE.test(line) || (!isComment(line) && variableOn(line) === undefined)) break;
  }
  return commented?.index;
}

export function parseTable(text: string, hasUsers: boolean): CronTable {
  const lines = splitLines(text);
  const allParts = lines.map((line) => partsOf(line, hasUsers));
  const markers = lines.flatMap((line, index) => {
    const name = MARKER_LINE.exec(line)?.[1];
    return name === undefined ? [] : { index, name: readableText(name.trim()) };
  });
  const markerAt = new Map(markers.map((marker) => [indexOfMarked(marker, lines, allParts), marker]));

  const uses = new Map<string, number>();
  const jobs = allParts.flatMap((parts, index): Job[] => {
    if (!parts) return [];
    const [marker, enabled] = [markerAt.get(index), parts.commentSign === ''];
    const stem = marker?.name ?? nameFor(parts);
    const use = marker || enabled ? (uses.get(stem) ?? 0) + 1 : 0;
    if (use > 0) uses.set(stem, use);
    const name = use > 1 ? `${stem} ${use}` : stem;
    return [{ index, name, stem, marker, schedule: withSingleSpaces(parts.schedule), enabled, parts }];
  });
  return { lines, hasUsers, jobs, markers };
}

/** Leaves out the comments that only read as jobs, which may be examples. */
export const namedJobsIn = ({ jobs }: CronTable): Job[] => jobs.filter(({ marker, enabled }) => enabled || marker);

/** The lines of each job and variable. A job's user is read as a part of its command, so this fits any table. */
function locateEntries(text: string): Map<string, number[]> {
  const table = parseTable(text, false);
  const entries = new Map<string, number[]>();
  const add = (key: string, index: number): unknown => entries.set(key, [...(entries.get(key) ?? []), index]);
  for (const { stem, marker, index } of namedJobsIn(table)) {
    if (marker) add(stem, marker.index);
    add(stem, index);
  }
  for (const [index, line] of table.lines.entries()) {
    const variable = variableOn(line);
    if (variable !== undefined) add(`${variable}=`, index);
  }
  return entries;
}

function readEntries(text: string): Map<string, string[]> {
  const lines = splitLines(text).map((line) => line.replace(/\n$/, ''));
  return new Map([...locateEntries(text)].map(([key, indexes]) => [key, indexes.map((index) => lines[index] ?? '')]));
}

function writeEntry(text: string, key: string, wanted: readonly string[]): string {
  const lines = splitLines(text);
  const found = locateEntries(text).get(key) ?? [];
  const at = found[0] ?? lines.length;
  const written = wanted.map((line) => `${line}\n`);

  // The last lines are paired, so that a job keeps its place among the variables when its marker comes or goes.
  const [paired, unpaired] = [[...lines], [...written]];
  for (const index of found.toReversed()) paired[index] = unpaired.pop() ?? '';
  const inPlace = joinLines(paired.toSpliced(at, 0, ...unpaired));
  const others = without(readEntries(text), key);
  if (equals(readEntries(inPlace), wanted.length > 0 ? withEntry(others, key, wanted) : others)) return inPlace;

  // A marker would name a neighbour's job, which blank lines prevent.
  const cleared = lines.map((line, index) => (found.includes(index) ? '\n' : line));
  return joinLines(cleared.toSpliced(at, 0, '\n', ...written));
}

/** The lines of each job, by its name, and of each variable. */
export const cronFormat = tableFormat('cron', readEntries, writeEntry);
