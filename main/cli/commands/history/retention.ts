import { toMap } from '#shared/value/plain';
import { History } from '../../../apply/history/history';
import { outputFormat, printValue } from '../../output/print';
import { defineCommand } from '../../parsing/command';
import { number } from '../../parsing/options';

export const command = defineCommand({
  details: 'The limits hold for the console too. Runs beyond them are removed at the end of the next run.',
  examples: { 'See the limits': 'history retention', 'Keep more': 'history retention --runs 5000' },
  options: {
    runs: number('--runs <count>', 'How many applies to keep, and how many other runs: 1000 at first.', {
      minimum: 1,
      whole: true,
    }),
    snapshotMegabytes: number(
      '--snapshot-megabytes <size>',
      'How much of the files that it changes one apply keeps for a revert: 100 at first.',
      { minimum: 0, whole: true },
    ),
    format: outputFormat(),
  },
  async run({ format, ...change }, { context, stdout }) {
    const history = new History(context.env);
    const isChange = (change.runs ?? change.snapshotMegabytes) !== undefined;
    const retention = await (isChange ? history.changeRetention(change) : history.retention());
    await printValue(stdout, toMap({ ...retention, folder: history.journals.path }), format);
  },
});
