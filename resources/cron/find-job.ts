// Which line of a table is the job that a document means.
import { extendsOther, hasSameWords, programOf } from './command';
import type { CronState } from './cron';
import { namedJobsIn, variableOn, type CronTable, type Job, type Marker } from './cron-table';
import { isSameSchedule } from './schedule';

export interface Match {
  readonly job?: Job;
  /** The desired job's marker, which may have lost its job. */
  readonly marker?: Marker;
  /** Set if `job` may be someone else's. It says so, without naming the table. */
  readonly doubt?: string;
}

const hasCommand = ({ parts }: Job, { command }: CronState): boolean =>
  command !== undefined && hasSameWords(parts.command, command);

const hasSchedule = (job: Job, { schedule }: CronState): boolean =>
  schedule !== undefined && isSameSchedule(job.schedule, schedule);

const resembles = (job: Job, desired: CronState): boolean =>
  hasSchedule(job, desired) || programOf(job.parts.command) === programOf(desired.command ?? '');

const doubtAbout = (job: Job, marker: Marker): Match => ({
  job,
  marker,
  doubt: `It is unclear whether the marker on line ${marker.index + 1} names the job on line ${job.index + 1}.`,
});

/** Finds a job that has no marker: one that was written by hand, or commented out. */
function findUnmarked({ jobs, hasUsers }: CronTable, desired: CronState): Match {
  const { command, user = 'root', _exist } = desired;
  if (command === undefined) return {};
  const candidates = jobs.filter(({ marker, parts }) => !marker && (!hasUsers || parts.user === user));
  const live = candidates.filter(({ enabled }) => enabled);
  const twin = live.find((job) => hasCommand(job, desired) && hasSchedule(job, desired));
  if (twin || _exist === false) return { job: twin };

  // A job that matched as it was has no marker, so it must be known again when its schedule or its options change.
  const rescheduled = live.filter((job) => hasCommand(job, desired));
  const extended = live.filter((job) => hasSchedule(job, desired) && extendsOther(job.parts.command, command));
  const [job, other] = rescheduled.length > 0 ? rescheduled : extended;
  if (job && other) return { job, doubt: `Both line ${job.index + 1} and line ${other.index + 1} could be this job.` };
  const commented = candidates.filter((each) => hasCommand(each, desired));
  return { job: job ?? commented.find((each) => hasSchedule(each, desired)) ?? commented[0] };
}

export function findJob(table: CronTable, desired: CronState): Match {
  const named = namedJobsIn(table).find(({ name }) => name === desired.name);
  if (named) {
    // Comments below a marker are notes on its job, or they belong to the next job after someone deleted this one.
    const { marker, index } = named;
    const isSure = !marker || marker.index === index - 1 || desired.command === undefined || resembles(named, desired);
    return isSure ? { job: named, marker } : doubtAbout(named, marker);
  }

  const marker = table.markers.find(({ name }) => name === desired.name);
  const unmarked = findUnmarked(table, desired);
  if (!marker || unmarked.job) return { ...unmarked, marker };
  const next = namedJobsIn(table).find(({ index }) => index > marker.index);
  const mayBeOurs = next && !next.marker && (desired.command === undefined || resembles(next, desired));
  return mayBeOurs ? doubtAbout(next, marker) : { marker };
}

/** Whether both lines run one command as one user, with no variable set between them. */
function doSameWork({ lines }: CronTable, one: Job, other: Job): boolean {
  const between = lines.slice(Math.min(one.index, other.index), Math.max(one.index, other.index));
  return (
    one.parts.user === other.parts.user &&
    hasSameWords(one.parts.command, other.parts.command) &&
    between.every((line) => variableOn(line) === undefined)
  );
}

/** The live lines that run a marked job a second time: under the same marker, or under none at the same times. */
export function findDuplicates(table: CronTable, job: Job): Job[] {
  const isDuplicate = (other: Job): boolean =>
    (other.marker ? other.stem === job.name : isSameSchedule(other.schedule, job.schedule)) &&
    doSameWork(table, job, other);
  return job.marker
    ? table.jobs.filter((other) => other.index !== job.index && other.enabled && isDuplicate(other))
    : [];
}
