import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SEEDED } from '#testing/values';
import { changeJob, findJob, jobsIn } from './cron-table';

const textOf = (pieces, maxLength) => fc.string({ unit: fc.constantFrom(...pieces), maxLength });
const INLINE = ['*', '5', ' ', '\t', '%', '\\', '#', '@daily', 'root', '/bin/x', 'é', 'A=b'];
const table = textOf([...INLINE, '\n', '\r\n', '\n* * * * * root ', '\n# DSC job: theirs\n', '\n@daily root y\n'], 14);
const command = textOf(INLINE, 6)
  .map((text) => `run ${text}`.trim())
  .filter((text) => !text.includes('\\%'));

test('whatever a table holds, a job is added once, reads back, and leaves no trace when it is removed', () => {
  const property = fc.property(table, command, fc.constantFrom(undefined, 'root'), (before, command, crontab) => {
    const job = { name: 'ours', schedule: '30 2 * * 1-5', command, crontab };
    const after = changeJob(before, job);
    expect(findJob(after, job)).toMatchObject({ name: 'ours', schedule: job.schedule, command });
    expect(changeJob(after, job)).toBe(after);
    const removed = changeJob(after, { ...job, _exist: false });
    expect(jobsIn(removed, !crontab)).toEqual(jobsIn(before, !crontab));
  });
  fc.assert(property, SEEDED);
});
