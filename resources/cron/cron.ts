import { z } from 'zod';
import { looksSecret } from '#shared/text/credentials';
import { withEntry } from '#shared/value/value';
import { accountName } from '../accounts/properties';
import { readSystemFile } from '../disk/system-file';
import { exportRules } from '../kit/built-in';
import { defineResource } from '../kit/define-resource';
import { effectProperty, key, mayBeSecret, singleLine } from '../kit/property';
import type { Desired } from '../kit/provider';
import { isSameCommand } from './command';
import { cronFiles } from './cron-files';
import { isSameSchedule, isSchedule, withSingleSpaces } from './schedule';
import { CRON_FOLDER, DEFAULT_FILE, FILE_NAME } from './table-files';

const words = () => singleLine().trim().min(1, 'must not be empty');

const properties = () => ({
  name: key(words()).describe('The name of the job, which is kept in a comment above its line.'),
  file: key(z.string().regex(FILE_NAME, "must be letters, digits, '_' and '-', or cron would pass it over"))
    .meta({ 'x-keyDefault': [{ value: DEFAULT_FILE, when: { properties: { crontab: false } } }] })
    .optional()
    .describe(`The file in ${CRON_FOLDER} that holds the job. By default, '${DEFAULT_FILE}'.`),
  crontab: key(accountName()).optional().describe('The user whose own table holds the job, in place of a file.'),
  schedule: z
    .string()
    .overwrite(withSingleSpaces)
    .refine(isSchedule, "must be five time fields, such as '30 2 * * 1-5', or a word such as '@daily'")
    .optional()
    .describe("Minute, hour, day of the month, month and day of the week, or a word such as '@daily'."),
  user: accountName().optional().describe('Who a job in a file runs as. A new one runs as root.'),
  command: mayBeSecret(words().regex(/^(?!.*\\%)/, "must have '%' without a backslash, which is added for cron"))
    .optional()
    .describe("The command for the shell. A '%' or a backslash in it reaches the shell as it is."),
  enabled: z
    .boolean()
    .optional()
    .describe('False keeps the job in its table, commented out. When omitted, the job must be one that runs.'),
  ...effectProperty(),
});
export type CronState = Desired<typeof properties>;

export const cron = defineResource({
  type: 'DscConsole/Cron',
  description: 'Keeps a scheduled job of cron.',
  tags: ['cron', 'schedule', 'job', 'linux'],
  remarks: [
    'Other jobs, variables and comments in the table stay as they are, and so does the spelling of whatever matches: `0 0 * * *`, `00 00 * * *` and `@daily` are one schedule. A table goes when its last line does.',
    'A job is known by the comment `# DSC job: NAME` above it, even past other comments, or if someone has commented it out. A job that was written by hand has a name too, made from its program and a checksum, which an export shows. It is also taken for the desired job if it has the same user and command, or the same user and schedule and a command that only has more or fewer words at its end. It is then changed in place and marked. A second line that runs the same job is removed. Where it is unclear which line is meant, the change is refused.',
    "A job fails its test if cron ignores its table. A missing last line feed, carriage returns on its own line and on blank ones, a byte-order mark, the mode and the owner are mended, and the plan lists the other jobs that then start to run. Anything else is refused with its cause: a line that is not valid, an unknown user, a range that runs backwards such as `sat-sun`, a command of more than 998 bytes, a hard link, or a user's table that is a symbolic link. Other lines are checked only for Debian's cron, as cronie skips a bad one.",
    "An export of the machine leaves out the files that a Debian package installed. It holds neither /etc/crontab nor a table's variables, such as `MAILTO`.",
  ],
  examples: [
    {
      title: 'A nightly backup',
      properties: { name: 'backup', schedule: '30 2 * * *', command: 'tar -czf /srv/backup-$(date +%F).tgz /etc' },
    },
  ],
  properties,
  same: {
    schedule: ({ schedule = '' }, actual) => isSameSchedule(schedule, actual.schedule ?? ''),
    command: ({ command = '' }, actual) => isSameCommand(command, actual.command ?? ''),
  },
  validate: ({ crontab, file, user }) =>
    crontab !== undefined && (file ?? user) !== undefined
      ? "With 'crontab', give neither 'file' nor 'user'."
      : undefined,
  nameOf: ({ name = '', crontab }) => (crontab === undefined ? name : `${name} of ${crontab}`),
  exporting: exportRules<CronState>({
    noun: 'Job',
    async createAnnotator(host) {
      const packages = await readSystemFile(host, '/var/lib/dpkg/status');
      return ({ file, crontab, user = '', command = '', enabled }) => ({
        chosen: file === undefined || !packages.includes(`\n ${CRON_FOLDER}/${file} `),
        leaveOut: [...(file === DEFAULT_FILE ? ['file'] : []), ...(enabled ? ['enabled'] : [])],
        secrets: looksSecret('', command) ? ['command'] : [],
        needs: [{ type: 'DscConsole/User', label: crontab ?? user }],
      });
    },
  }),
  // Without `enabled`, a revert of any other property would make a disabled job run.
  revert: ({ properties, before }) => ({
    properties: before.get('enabled') === false ? withEntry(properties, 'enabled', false) : properties,
  }),
  providers: [cronFiles],
});
