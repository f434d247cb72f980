import { readdir } from 'node:fs/promises';
import { planRemovalByEdit } from '#platform/files/plan-effects';
import { Failure } from '#shared/problem/failure';
import { unlessMissing } from '#shared/problem/file-error';
import { attempt, refusal } from '#shared/problem/refusal';
import type { Permissions } from '#shared/run/change';
import { named, readAccounts } from '../accounts/databases';
import { findAccountId } from '../disk/accounts';
import { lacksRightsToSystemFile, onlyOnLinux, readSystemFile, systemFile } from '../disk/system-file';
import { planText } from '../disk/text-file';
import { filesOf, type Host } from '../kit/built-in';
import type { Actual, FileProvider } from '../kit/provider';
import type { CronState } from './cron';
import { changeJob, findJob, jobsIn } from './cron-table';

export const CRON_FOLDER = '/etc/cron.d';
export const DEFAULT_FILE = 'dsc-console';
/** The file names that cron reads. It ignores any other, such as one with a dot. */
export const FILE_NAME = /^\w[\w-]*$/;

type Table = Pick<CronState, 'file' | 'crontab'>;

/** The folder of user crontabs. Red Hat's is one level above Debian's. */
async function locateSpool(host: Host): Promise<string> {
  const isRedHat = await filesOf(host).stat(await systemFile(host, '/etc/redhat-release'));
  return isRedHat ? '/var/spool/cron' : '/var/spool/cron/crontabs';
}

const locateTable = async ({ file = DEFAULT_FILE, crontab }: Table, host: Host): Promise<string> =>
  crontab === undefined ? `${CRON_FOLDER}/${file}` : `${await locateSpool(host)}/${crontab}`;

const readTable = async (table: Table, host: Host): Promise<string> =>
  readSystemFile(host, await locateTable(table, host));

async function findUid(name: string, host: Host): Promise<number> {
  const uid = name === 'root' ? 0 : await findAccountId('user', name, await systemFile(host, CRON_FOLDER), host);
  if (uid !== undefined) return uid;
  const hint = 'Create it first with DscConsole/User, and name that instance in dependsOn.';
  throw refusal(`Cannot run a job as the user '${name}': there is no such user.`, hint);
}

/** Permissions for a new crontab. cron ignores one that others can write to. */
async function permissionsOfNew({ crontab }: Table, host: Host): Promise<Permissions> {
  if (crontab === undefined) return { mode: 0o644 };
  return {
    mode: 0o600,
    uid: await findUid(crontab, host),
    gid: named((await readAccounts(host)).groups, 'crontab')?.gid,
  };
}

async function listFiles(folder: string, host: Host): Promise<string[]> {
  const path = await systemFile(host, folder);
  const entries = await attempt(`list '${path}'`, () => unlessMissing(readdir(path, { withFileTypes: true })));
  return (entries ?? []).flatMap((entry) => (entry.isDirectory() ? [] : entry.name)).sort();
}

async function listTables(host: Host): Promise<Table[]> {
  const files = (await listFiles(CRON_FOLDER, host)).filter((name) => FILE_NAME.test(name));
  const users = await listFiles(await locateSpool(host), host).catch((error: unknown) => {
    if (!(error instanceof Failure)) throw error;
    host.log('warn', `The users' own tables are left out. ${error.message}`);
    return [];
  });
  return [...files.map((file) => ({ file })), ...users.flatMap((crontab) => (/^\w/.test(crontab) ? { crontab } : []))];
}

export const cronFiles: FileProvider<CronState> = {
  whyUnavailable: onlyOnLinux("the tables of Linux's cron"),

  async read(desired, host) {
    const job = findJob(await readTable(desired, host), desired);
    return job && { schedule: job.schedule, user: job.user, command: job.command };
  },

  async planFiles({ desired, actual }, host) {
    const path = await systemFile(host, await locateTable(desired, host));
    const text = changeJob(await readTable(desired, host), desired);
    if (text === '') return { effects: await planRemovalByEdit(filesOf(host), path) };
    if (desired._exist === false) return { effects: await planText(path, text, host) };
    const user = desired.user ?? actual?.user ?? 'root';
    await findUid(desired.crontab ?? user, host);
    return {
      state: desired.crontab === undefined ? { user } : undefined,
      effects: await planText(path, text, host, { ifNew: await permissionsOfNew(desired, host) }),
    };
  },

  async list(host) {
    const states: Actual<CronState>[] = [];
    for (const table of await listTables(host)) {
      for (const { name, schedule, user, command, index } of jobsIn(await readTable(table, host), !table.crontab)) {
        if (command !== undefined) states.push({ name, ...table, schedule, user, command });
        else
          host.log(
            'warn',
            `Line ${index + 1} of ${await locateTable(table, host)} is left out: it has input after a '%'.`,
          );
      }
    }
    return states;
  },

  needsElevation: async (desired, host) => lacksRightsToSystemFile(host, await locateTable(desired, host)),
};
