import { History } from '../../../apply/history/history';
import { findRun, type Journal } from '../../../apply/history/read-history';
import { required, text, type OptionSpec } from '../../parsing/options';
import type { Session } from '../../session';

const completes = async ({ context }: Session) =>
  ['latest', 'latest-set', ...(await new History(context.env).journals.ids()).slice(0, 20)].map((word) => ({ word }));

export const runId = (flags: string, what: string): OptionSpec<string> =>
  required(text(flags, `${what}: its id, the start or the last part of that, latest, or latest-set.`, { completes }));

export async function openRun(id: string, { context }: Session): Promise<Journal> {
  const run = await findRun(new History(context.env).journals, id);
  const { entry, damagedLines } = run;
  if (damagedLines > 0) {
    const lines = damagedLines === 1 ? 'One line' : `${damagedLines} lines`;
    context.log('warn', `${lines} of the journal of ${entry.id} cannot be read. The rest of it is used.`);
  }
  return run;
}
