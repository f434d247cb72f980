import { posix } from 'node:path';
import { refusal } from '#shared/problem/refusal';
import { TextLines } from '../disk/text-lines';
import type { CronState } from './cron';
import { withSingleSpaces } from './schedule';

const MARKER = '# DSC job: ';
const JOB = /^\s*(@\w+|[\d*]\S*(?:\s+\S+){4})\s+(\S.*)$/;
/** cron passes everything after an unescaped `%` to the command as stdin. */
const STARTS_INPUT = /(?<!\\)%|\\\\%/;

export interface Job {
  readonly name: string;
  readonly schedule: string;
  /** Absent in a user's own table. */
  readonly user?: string;
  /** Absent if the line uses `%` to supply stdin, which `command` cannot express. */
  readonly command?: string;
  readonly index: number;
  readonly isMarked: boolean;
}

/** Derives a name for a hand-written job. It stays the same if the schedule or any other line changes. */
function nameFor(written: string, command: string): string {
  const program = posix.basename(/(?:^|\s)(\/[\w./+-]+)/.exec(command)?.[1] ?? command.split(/\s/, 1)[0] ?? '');
  let hash = 0;
  for (const byte of Buffer.from(written)) hash = (hash * 31 + byte) % 0xfffffd;
  return `${program}-${hash.toString(16).padStart(6, '0')}`;
}

export function jobsIn(text: string, hasUsers: boolean): Job[] {
  const { lines } = new TextLines(text);
  const uses = new Map<string, number>();
  return lines.flatMap((line, index) => {
    const [, schedule, rest = ''] = JOB.exec(line.trimEnd()) ?? [];
    const [, user, written] = (hasUsers ? /^(\S+)\s+(.+)$/.exec(rest) : ['', undefined, rest]) ?? [];
    if (schedule === undefined || written === undefined) return [];
    const above = lines[index - 1] ?? '';
    const isMarked = above.startsWith(MARKER);
    const stem = isMarked ? above.slice(MARKER.length).trim() : nameFor(`${user ?? ''} ${written}`, written);
    const use = (uses.get(stem) ?? 0) + 1;
    uses.set(stem, use);
    const command = STARTS_INPUT.test(written) ? undefined : written.replaceAll('\\%', '%');
    return {
      name: use > 1 ? `${stem} ${use}` : stem,
      schedule: withSingleSpaces(schedule),
      user,
      command,
      index,
      isMarked,
    };
  });
}

const hasUsers = ({ crontab }: CronState): boolean => crontab === undefined;

/** Finds the job by name, or else an identical hand-written job, so that no duplicate is added. */
export function findJob(text: string, desired: CronState): Job | undefined {
  const jobs = jobsIn(text, hasUsers(desired));
  const isTwin = ({ isMarked, schedule, command, user = 'root' }: Job): boolean =>
    !isMarked && schedule === desired.schedule && command === desired.command && user === (desired.user ?? 'root');
  return jobs.find(({ name }) => name === desired.name) ?? jobs.find(isTwin);
}

function lineFor(desired: CronState, job: Job | undefined): string {
  const { name, schedule = job?.schedule, command = job?.command, user = job?.user ?? 'root' } = desired;
  if (schedule === undefined || command === undefined) {
    throw refusal(`Cannot write the job '${name}': it needs both a 'schedule' and a 'command'.`);
  }
  return [schedule, ...(hasUsers(desired) ? [user] : []), command.replaceAll('%', '\\%')].join(' ');
}

export function changeJob(text: string, desired: CronState): string {
  const file = new TextLines(text);
  const job = findJob(text, desired);
  const lines = desired._exist === false ? [] : [MARKER + desired.name, lineFor(desired, job)];
  if (!job) file.splice(file.lines.length, 0, lines);
  else if (job.isMarked) file.splice(job.index - 1, 2, lines);
  else file.splice(job.index, 1, lines);
  return file.toString();
}
