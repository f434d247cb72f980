import { describeUnrestorable } from '#shared/history/past-run';
import { History } from '../../../apply/history/history';
import { buildRevert } from '../../../apply/history/revert/revert';
import { outputFormat, printValue } from '../../output/print';
import { printable } from '../../output/style';
import { defineCommand } from '../../parsing/command';
import { openRun, runId } from './run-id';

export const command = defineCommand({
  details: 'It changes nothing itself. What cannot be put back is listed on stderr, and in comments of the YAML.',
  examples: {
    'Write the document': 'history revert latest-set > revert.dsc.yaml',
    'See what it would do': 'config set -f revert.dsc.yaml --what-if -o diff',
  },
  options: {
    id: runId('<id>', 'The run'),
    format: { ...outputFormat(), description: 'How to print the document: by default yaml.' },
  },
  async run({ id, format = 'yaml' }, session) {
    const { context, stdout } = session;
    const revert = await buildRevert(await openRun(id, session), new History(context.env).journals);
    const { document, text, instanceCount, unrestorable, systemRoot } = revert;
    for (const item of unrestorable) context.log('warn', `Not restored: ${describeUnrestorable(item)}`);
    if (instanceCount === 0 && unrestorable.length === 0) context.log('warn', 'The run changed nothing.');
    if (systemRoot !== undefined) context.log('warn', `Apply the document with '--system-root ${systemRoot}'.`);
    if (format === 'yaml') await stdout.write(stdout.isTerminal ? printable(text) : text);
    else await printValue(stdout, document, format);
  },
});
