import { readdir, unlink } from 'node:fs/promises';
import { Failure } from '#shared/problem/failure';
import { unlessMissing } from '#shared/problem/file-error';
import { named, readAccounts } from '../accounts/databases';
import { accountId } from '../disk/accounts';
import type { Permissions } from '../disk/attributes';
import { statOf } from '../disk/paths';
import { changeFile } from '../disk/replace-file';
import { effectsOnSystemFile, onlyOnLinux, readSystemFile, systemFile } from '../disk/system-file';
import { encodeLike, loadText } from '../disk/text-file';
import type { Host } from '../kit/built-in';
import type { Actual, Change, Provider } from '../kit/provider';
import { attempt, refusal } from '../kit/refusal';
import type { CronState } from './cron';
import { changeJob, findJob, jobsIn } from './cron-table';

export const CRON_FOLDER = '/etc/cron.d';
export const DEFAULT_FILE = 'dsc-console';
/** cron passes over any other name, such as one with a dot. */
export const FILE_NAME = /^\w[\w-]*$/;

type Table = Pick<CronState, 'file' | 'crontab'>;

/** Red Hat keeps the users' tables one level above where Debian does. */
async function spoolOn(host: Host): Promise<string> {
  const isRedHat = await statOf(await systemFile(host, '/etc/redhat-release'));
  return isRedHat ? '/var/spool/cron' : '/var/spool/cron/crontabs';
}

const pathOf = async ({ file = DEFAULT_FILE, crontab }: Table, host: Host): Promise<string> =>
  crontab === undefined ? `${CRON_FOLDER}/${file}` : `${await spoolOn(host)}/${crontab}`;

const textOf = async (table: Table, host: Host): Promise<string> => readSystemFile(host, await pathOf(table, host));

async function uidOf(name: string, host: Host): Promise<number> {
  const uid = name === 'root' ? 0 : await accountId('user', name, await systemFile(host, CRON_FOLDER), host);
  if (uid !== undefined) return uid;
  const hint = 'Create it first with DscConsole/User, and name that instance in dependsOn.';
  throw refusal(`Cannot run a job as the user '${name}': there is no such user.`, hint);
}

/** cron refuses a table that the wrong people could write to. */
async function permissionsOfNew({ crontab }: Table, host: Host): Promise<Permissions> {
  if (crontab === undefined) return { mode: 0o644 };
  return {
    mode: 0o600,
    uid: await uidOf(crontab, host),
    gid: named((await readAccounts(host)).groups, 'crontab')?.gid,
  };
}

async function write({ desired }: Change<CronState>, host: Host): Promise<void> {
  await changeFile(await systemFile(host, await pathOf(desired, host)), host, async (held) => {
    const old = held.stats && (await loadText(held.path, held.stats));
    const text = changeJob(old?.text ?? '', desired);
    if (text !== '') await held.replace(encodeLike(text, old), old ? {} : await permissionsOfNew(desired, host));
    else if (old) await unlink(held.path);
  });
}

async function namesIn(folder: string, host: Host): Promise<string[]> {
  const path = await systemFile(host, folder);
  const entries = await attempt(`list '${path}'`, () => unlessMissing(readdir(path, { withFileTypes: true })));
  return (entries ?? []).flatMap((entry) => (entry.isDirectory() ? [] : entry.name)).sort();
}

async function tablesOn(host: Host): Promise<Table[]> {
  const files = (await namesIn(CRON_FOLDER, host)).filter((name) => FILE_NAME.test(name));
  const users = await namesIn(await spoolOn(host), host).catch((error: unknown) => {
    if (!(error instanceof Failure)) throw error;
    host.log('warn', `The users' own tables are left out. ${error.message}`);
    return [];
  });
  return [...files.map((file) => ({ file })), ...users.flatMap((crontab) => (/^\w/.test(crontab) ? { crontab } : []))];
}

export const cronFiles: Provider<CronState> = {
  whyUnavailable: onlyOnLinux("the tables of Linux's cron"),

  async read(desired, host) {
    const job = findJob(await textOf(desired, host), desired);
    return job && { schedule: job.schedule, user: job.user, command: job.command };
  },

  async plan({ desired, actual }, host) {
    changeJob(await textOf(desired, host), desired);
    if (desired._exist === false) return undefined;
    const user = desired.user ?? actual?.user ?? 'root';
    await uidOf(desired.crontab ?? user, host);
    return desired.crontab === undefined ? { user } : undefined;
  },

  write,
  remove: write,

  async list(host) {
    const states: Actual<CronState>[] = [];
    for (const table of await tablesOn(host)) {
      for (const { name, schedule, user, command, index } of jobsIn(await textOf(table, host), !table.crontab)) {
        if (command !== undefined) states.push({ name, ...table, schedule, user, command });
        else
          host.log('warn', `Line ${index + 1} of ${await pathOf(table, host)} is left out: it has input after a '%'.`);
      }
    }
    return states;
  },

  effects: async (desired, host) => effectsOnSystemFile(host, await pathOf(desired, host)),
};
