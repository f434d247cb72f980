import type { historyCalls } from '#shared/ipc/history';
import { History } from '../../../apply/history/history';
import { findRun, listRuns } from '../../../apply/history/read-history';
import { buildRevert } from '../../../apply/history/revert/revert';
import type { EngineHandlers } from '../session';

export const historyHandlers: EngineHandlers<typeof historyCalls> = {
  async listRuns(_, { context }) {
    const warnings: string[] = [];
    const runs = await listRuns(new History(context.env).journals, (_level, text) => warnings.push(text));
    return { runs, warnings };
  },

  async readRun({ id }, { context }) {
    const {
      revertRecords: _records,
      startOrder: _order,
      ...run
    } = await findRun(new History(context.env).journals, id);
    return run;
  },

  async draftRevert({ id, force }, { context }) {
    const { journals } = new History(context.env);
    const { document: _document, ...draft } = await buildRevert(
      await findRun(journals, id),
      { force, isForNow: true },
      context,
    );
    return draft;
  },

  readRetention: (_, { context }) => new History(context.env).retention(),
  changeRetention: (change, { context }) => new History(context.env).changeRetention(change),
};
