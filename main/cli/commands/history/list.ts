import { summarizeEntry, type RunEntry } from '#shared/history/past-run';
import { History } from '../../../apply/history/history';
import { listRuns } from '../../../apply/history/read-history';
import { listFormat, printList, type Listing } from '../../output/list';
import { defineCommand } from '../../parsing/command';
import { number } from '../../parsing/options';
import { entryData } from './run-data';

const LISTING: Listing<RunEntry> = {
  dataOf: entryData,
  columns: {
    Id: ({ id }) => id,
    Status: ({ status }) => status,
    Summary: summarizeEntry,
    Document: ({ file }) => file,
  },
};

export const command = defineCommand({
  details: 'An id starts with the date and the time of its run, in UTC.',
  examples: { 'List the last five runs': 'history list -n 5' },
  options: {
    limit: number('-n, --limit <count>', 'List no more than this many.', { minimum: 1, whole: true }),
    format: listFormat,
  },
  async run({ limit, format }, { context, stdout }) {
    await printList(stdout, await listRuns(new History(context.env).journals, context.log, limit), LISTING, format);
  },
});
