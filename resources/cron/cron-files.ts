import { planRemovalByEdit } from '#platform/files/plan-effects';
import { refusal } from '#shared/problem/refusal';
import type { ItemEffect, Permissions } from '#shared/run/change';
import { named, readAccounts } from '../accounts/databases';
import { lacksRightsToSystemFile, onlyOnLinux } from '../disk/system-file';
import { planTableEdit } from '../disk/system-table';
import { filesOf, type Host } from '../kit/built-in';
import type { Actual, FileProvider } from '../kit/provider';
import { systemRootOf } from '../kit/system-root';
import { unescapeCommand } from './command';
import type { CronState } from './cron';
import { cronFormat, MARKER, namedJobsIn, parseTable, type CronTable, type Job } from './cron-table';
import { editJob } from './edit-job';
import { findDuplicates, findJob } from './find-job';
import { hasBackwardRange, isSchedule } from './schedule';
import { mendText, type Fault } from './table-faults';
import { findFaults, findUid, listTables, locateTable, openTable, type OpenTable } from './table-files';

const parse = ({ text, rules }: OpenTable): CronTable => parseTable(text, rules.hasUsers);

const describeFault = ({ path }: OpenTable, { cause }: Fault): string => `cron ignores all of '${path}': ${cause}.`;

const stateOf = ({ schedule, parts, enabled }: Job, { rules }: OpenTable): Actual<CronState> => ({
  schedule,
  user: rules.hasUsers ? parts.user : undefined,
  command: unescapeCommand(parts.command, rules.dialect),
  enabled,
});

/** Why cron would not run the job as its line says, even in a sound table. */
function whyMisread({ index, schedule, parts, enabled }: Job, { path, rules }: OpenTable): string | undefined {
  const place = `Line ${index + 1} of '${path}'`;
  if (!enabled) return `${place} is commented out.`;
  if (parts.end.includes('\r')) return `${place} ends in a carriage return, which becomes a part of the command.`;
  if (rules.dialect !== 'debian' || !hasBackwardRange(schedule)) return undefined;
  return `${place} has a range that runs backwards, which cron reads as empty. To end one on Sunday, write 7.`;
}

async function readJob(table: OpenTable, desired: CronState): Promise<Actual<CronState> | undefined> {
  const parsed = parse(table);
  const { job, doubt } = findJob(parsed, desired);
  if (!job) return undefined;
  const whyNotInEffect = async (): Promise<string | undefined> => {
    if (doubt !== undefined) return doubt;
    const [duplicate] = findDuplicates(parsed, job);
    if (duplicate) return `Line ${duplicate.index + 1} of '${table.path}' runs the same job.`;
    if (desired.enabled === false) return undefined;
    const [fault] = job.enabled ? await findFaults(table) : [];
    return fault ? describeFault(table, fault) : whyMisread(job, table);
  };
  return { ...stateOf(job, table), notInEffect: await whyNotInEffect() };
}

async function requireUid(name: string, host: Host): Promise<number> {
  const uid = await findUid(name, host);
  if (uid !== undefined) return uid;
  const hint = 'Create it first with DscConsole/User, and name that instance in dependsOn.';
  throw refusal(`Cannot run a job as the user '${name}': there is no such user.`, hint);
}

async function permissionsOfNew({ crontab }: CronState, host: Host): Promise<Permissions> {
  // The owner is named so that a plan made without root's rights sees the table as the apply will write it.
  if (crontab === undefined) return { mode: 0o644, uid: systemRootOf(host) === undefined ? 0 : undefined };
  const gid = named((await readAccounts(host)).groups, 'crontab')?.gid;
  return { mode: 0o600, uid: await requireUid(crontab, host), gid };
}

/** The table as it is once every fault that has a remedy is mended, and the permissions that this takes. */
async function mend(table: OpenTable): Promise<{ mended: OpenTable; permissions: Permissions }> {
  const remedies = (await findFaults(table)).map(({ remedy }) => remedy).filter((remedy) => typeof remedy === 'object');
  const permissions = remedies.reduce((all, each) => ({ ...all, ...each }), {});
  const { text, encoding, file, rules } = table;
  const mended: OpenTable = {
    ...table,
    text: mendText(text, rules.dialect),
    encoding: encoding === 'utf-8-bom' ? 'utf-8' : encoding,
    file: file && { ...file, node: { ...file.node, ...permissions } },
  };
  return { mended, permissions };
}

async function planTable(table: OpenTable, edited: OpenTable, permissions: Permissions, host: Host) {
  const { path, file, encoding } = table;
  const { text } = edited;
  // An empty table that is linked stays, or its other name would lead nowhere or keep the job.
  if (text === '' && !file?.link && (file?.node.onDisk?.hardLinks ?? 1) === 1) {
    return (await planRemovalByEdit(filesOf(host), path)).map((effect) => ({ ...effect, format: cronFormat.name }));
  }
  const dropsByteOrderMark = edited.encoding !== encoding;
  return planTableEdit(table, { text, format: cronFormat, permissions, dropsByteOrderMark }, host);
}

const itemFor = (action: ItemEffect['action'], noun: string, { name, schedule }: Job): ItemEffect => ({
  kind: 'item',
  action,
  noun,
  name,
  before: schedule,
});

const adoptionOf = (job: Job, { name }: CronState): ItemEffect => ({
  ...itemFor('update', 'hand-written job', job),
  after: `taken over as '${name}'`,
});

/** The other jobs of a table that cron has ignored so far, and that the change makes it read. */
async function findRevived(table: OpenTable, edited: OpenTable, { name }: CronState): Promise<ItemEffect[]> {
  if ((await findFaults(table)).length === 0 || (await findFaults(edited)).length > 0) return [];
  const others = namedJobsIn(parse(edited)).filter((job) => job.enabled && job.name !== name);
  return others.map((job) => ({ ...itemFor('update', 'job', job), before: 'ignored by cron', after: 'runs' }));
}

export const cronFiles: FileProvider<CronState> = {
  whyUnavailable: onlyOnLinux("the tables of Linux's cron"),

  read: async (desired, host) => readJob(await openTable(desired, host), desired),

  async planFiles({ desired, remainingWith }, host) {
    const table = await openTable(desired, host);
    const cannot = `Cannot change the job '${desired.name}'`;
    const parsed = parse(table);
    const match = findJob(parsed, desired);
    const { job, doubt } = match;
    if (doubt !== undefined) {
      const hint = `Put '${MARKER}${desired.name}' directly above its line, or above a new line for it, and nowhere else.`;
      throw refusal(`${cannot} in '${table.path}'. ${doubt}`, hint);
    }
    const isToRun = desired._exist !== false && desired.enabled !== false;
    const user = desired.crontab ?? desired.user ?? job?.parts.user;
    if (isToRun && user !== undefined) await requireUid(user, host);

    const { text, duplicates } = editJob(parsed, desired, match, table.rules.dialect);
    const { mended, permissions } = isToRun
      ? await mend({ ...table, text })
      : { mended: { ...table, text }, permissions: {} };
    const state = await readJob(mended, desired);
    if (remainingWith(state).length > 0) {
      throw refusal(
        `${cannot}. ${state?.notInEffect ?? `It would not read back from '${table.path}' as it is given.`}`,
      );
    }

    const isAdopted = job && desired._exist !== false && job.enabled && job.name !== desired.name;
    return {
      state,
      effects: [
        ...(await planTable(table, mended, table.file ? permissions : await permissionsOfNew(desired, host), host)),
        ...(isAdopted ? [adoptionOf(job, desired)] : []),
        ...duplicates.map((duplicate) => itemFor('delete', 'duplicate job', duplicate)),
        ...(await findRevived(table, mended, desired)),
      ],
    };
  },

  async list(host) {
    const states: Actual<CronState>[] = [];
    for (const key of await listTables(host)) {
      const table = await openTable(key, host);
      const [fault] = await findFaults(table);
      if (fault) host.log('warn', `${describeFault(table, fault)} Its jobs are listed, but do not run.`);
      for (const job of namedJobsIn(parse(table))) {
        const state = stateOf(job, table);
        const leaveOut = (cause: string): void => {
          host.log('warn', `Line ${job.index + 1} of ${table.path} is left out: ${cause}.`);
        };
        if (state.command === undefined) leaveOut("it has input after a '%'");
        else if (!isSchedule(job.schedule)) leaveOut('no document can give its schedule');
        else states.push({ name: job.name, ...key, ...state });
      }
    }
    return states;
  },

  needsElevation: async (desired, host) => lacksRightsToSystemFile(host, await locateTable(desired, host)),
};
