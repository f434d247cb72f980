import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SEEDED } from '#testing/values';
import { unescapeCommand } from './command';
import { namedJobsIn, parseTable } from './cron-table';
import { editJob } from './edit-job';
import { findJob } from './find-job';

const textOf = (pieces, maxLength) => fc.string({ unit: fc.constantFrom(...pieces), maxLength });
const INLINE = ['*', '5', ' ', '\t', '%', '\\', '#', '@daily', 'root', '/bin/x', 'é', 'A=b'];
const table = textOf([...INLINE, '\n', '\r\n', '\n* * * * * root ', '\n# DSC job: theirs\n', '\n@daily root y\n'], 14);
const command = textOf(INLINE, 6)
  .map((text) => `run ${text}`.trim())
  .filter((text) => !text.includes('\\%'));

function change(text, desired) {
  const parsed = parseTable(text, !desired.crontab);
  return editJob(parsed, desired, findJob(parsed, desired), 'debian').text;
}

const jobsIn = (text, crontab) =>
  namedJobsIn(parseTable(text, !crontab)).map((job) => ({ ...job, parts: { ...job.parts, end: undefined } }));

test('whatever a table holds, a job is added once, reads back, and leaves no trace when it is removed', () => {
  const property = fc.property(table, command, fc.constantFrom(undefined, 'root'), (before, command, crontab) => {
    const desired = { name: 'ours', schedule: '30 2 * * 1-5', command, crontab };
    const after = change(before, desired);
    const { job } = findJob(parseTable(after, !crontab), desired);
    expect(job).toMatchObject({ name: 'ours', schedule: desired.schedule });
    expect(unescapeCommand(job.parts.command, 'debian')).toBe(command);
    expect(change(after, desired)).toBe(after);
    expect(jobsIn(change(after, { ...desired, _exist: false }), crontab)).toEqual(jobsIn(before, crontab));
  });
  fc.assert(property, SEEDED);
});
