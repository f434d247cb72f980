import type { InstanceState, Operation } from '../run/events';

interface Words {
  readonly noun: string;
  readonly doing: string;
  readonly done: string;
  /** The column headings for the two sides of a property table. */
  readonly headings: readonly [before: string, after?: string];
}

export const OPERATION_WORDS: Record<Operation, Words> = {
  get: { noun: 'Read', doing: 'Reading', done: 'Read', headings: ['Actual'] },
  test: { noun: 'Test', doing: 'Testing', done: 'Tested', headings: ['Actual', 'Desired'] },
  preview: { noun: 'Preview', doing: 'Previewing', done: 'Previewed', headings: ['Now', 'After applying'] },
  set: { noun: 'Apply', doing: 'Applying', done: 'Applied', headings: ['Before', 'After'] },
  export: { noun: 'Export', doing: 'Exporting', done: 'Exported', headings: ['Actual'] },
};

export const STATE_WORDS: Record<InstanceState, string> = {
  notChecked: 'Not checked',
  running: 'Running',
  read: 'Read',
  matches: 'Matches',
  differs: 'Differs',
  willCreate: 'Will create',
  willChange: 'Will change',
  willRemove: 'Will remove',
  changed: 'Changed',
  ran: 'Ran',
  skipped: 'Skipped',
  failed: 'Failed',
  blocked: 'Blocked',
};
