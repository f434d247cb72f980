import { z } from 'zod';
import { holdsCredential } from '#shared/text/credentials';
import { accountName } from '../accounts/properties';
import { readSystemFile } from '../disk/system-file';
import { exportRules } from '../kit/built-in';
import { defineResource } from '../kit/define-resource';
import { key, mayBeSecret, singleLine } from '../kit/property';
import type { Desired } from '../kit/provider';
import { CRON_FOLDER, cronFiles, DEFAULT_FILE, FILE_NAME } from './cron-files';
import { isSchedule, withSingleSpaces } from './schedule';

const words = () => singleLine().trim().min(1, 'must not be empty');

const properties = () => ({
  name: key(words()).describe('The name of the job, which is kept in a comment above its line.'),
  file: key(z.string().regex(FILE_NAME, "must be letters, digits, '_' and '-', or cron would pass it over"))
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
    .describe("The command for the shell. A '%' in it is just that character."),
});
export type CronState = Desired<typeof properties>;

export const cron = defineResource({
  type: 'DscConsole/Cron',
  description: 'Keeps a scheduled job of cron.',
  tags: ['cron', 'schedule', 'job', 'linux'],
  remarks: [
    'Other jobs, variables and comments in the table stay as they are. A table goes when its last line does. A job that was written by hand has a name too, made from its program and a checksum, which an export shows. One with the very same schedule, user and command counts as the desired job, so that none runs twice.',
    "An export of the machine leaves out the files that a Debian package installed. It holds neither /etc/crontab nor a table's variables, such as `MAILTO`.",
  ],
  examples: [
    {
      title: 'A nightly backup',
      properties: { name: 'backup', schedule: '30 2 * * *', command: 'tar -czf /srv/backup-$(date +%F).tgz /etc' },
    },
  ],
  properties,
  validate: ({ crontab, file, user }) =>
    crontab !== undefined && (file ?? user) !== undefined
      ? "With 'crontab', give neither 'file' nor 'user'."
      : undefined,
  nameOf: ({ name = '', crontab }) => (crontab === undefined ? name : `${name} of ${crontab}`),
  exporting: exportRules<CronState>({
    noun: 'Job',
    async createAnnotator(host) {
      const packages = await readSystemFile(host, '/var/lib/dpkg/status');
      return ({ file, crontab, user = '', command = '' }) => ({
        chosen: file === undefined || !packages.includes(`\n ${CRON_FOLDER}/${file} `),
        leaveOut: file === DEFAULT_FILE ? ['file'] : [],
        secrets: holdsCredential(command) ? ['command'] : [],
        needs: [{ type: 'DscConsole/User', label: crontab ?? user }],
      });
    },
  }),
  providers: [cronFiles],
});
