import { mkdir, symlink, utimes, writeFile } from 'node:fs/promises';
import { describe, expect } from 'vitest';
import type { Log } from '#shared/run/log';
import { cli } from '#testing/cli';
import type { Folder } from '#testing/folder';
import { apply, HISTORY } from '#testing/history';
import { file } from '#testing/run';
import { test } from '#testing/test';
import { JournalFolder } from './journal-folder';
import { findRun, listRuns } from './read-history';

const NEWEST = '29990101-000000-000-set-aaaa';

const DAMAGE: Record<string, [make: (path: string) => Promise<unknown>, cause: string]> = {
  empty: [(path) => writeFile(path, ''), 'is empty'],
  'all zeros': [(path) => writeFile(path, Buffer.alloc(4096)), 'first line is damaged'],
  'torn in its header': [(path) => writeFile(path, '{"kind":"header","ver'), 'first line is damaged'],
  'of a later format': [(path) => writeFile(path, '{"kind":"header","version":99}\n'), 'version 99'],
  'a folder': [(path) => mkdir(path), 'it is a folder'],
  'a dangling link': [(path) => symlink('nowhere', path), 'does not exist'],
};

async function historyWithOneRun(folder: Folder) {
  await apply(folder, [file('a', 'new')]);
  const journals = new JournalFolder(folder.path(HISTORY));
  const [id = ''] = await journals.ids();
  const warnings: string[] = [];
  const log: Log = (_level, text) => void warnings.push(text);
  return { journals, id, warnings, log };
}

describe.for(Object.entries(DAMAGE))('a newest journal that is %s', ([, [make, cause]]) => {
  test('is a warning for those who read, and stops a revert of the latest run', async ({ folder }) => {
    const { journals, id, warnings, log } = await historyWithOneRun(folder);
    await make(journals.pathOf(NEWEST));

    expect(await listRuns(journals, log, 1)).toMatchObject([{ id }]);
    expect(await findRun(journals, 'latest', log)).toMatchObject({ entry: { id } });
    expect(await findRun(journals, 'latest-set', log)).toMatchObject({ entry: { id } });
    expect(warnings).toEqual(Array(3).fill(expect.stringMatching(`${NEWEST}.jsonl.*${cause}`)));
    await expect(findRun(journals, NEWEST, log)).rejects.toThrow(cause);

    const { exitCode, stdout, stderr } = await cli(folder, ['history', 'revert', 'latest-set']);
    expect([exitCode > 0, stdout, stderr]).toEqual([true, '', expect.stringContaining(cause)]);

    await journals.prune(0);
    expect(await journals.ids()).toEqual([]);
  });
});

test('a list warns of a journal that is torn, and still has its run', async ({ folder }) => {
  const { journals, id, warnings, log } = await historyWithOneRun(folder);
  const name = `${HISTORY}/${id}.jsonl`;
  await utimes(await folder.write(name, (await folder.read(name)).slice(0, -9)), 0, 0);
  expect(await listRuns(journals, log)).toMatchObject([{ id }]);
  expect(warnings).toEqual([`One line of the journal ${journals.pathOf(id)} cannot be read.`]);
});

test('whichever line after the header is damaged, the run is shown and listed with a warning', async ({ folder }) => {
  const { id } = await historyWithOneRun(folder);
  const name = `${HISTORY}/${id}.jsonl`;
  const lines = (await folder.read(name)).trimEnd().split('\n');
  for (let index = 1; index < lines.length; index++) {
    await utimes(await folder.write(name, lines.with(index, '\0\0\0').join('\n')), 0, 0);
    const { exitCode, stderr } = await cli(folder, ['history', 'show', id, '-o', 'diff']);
    expect([exitCode, stderr]).toEqual([0, expect.stringContaining('cannot be read')]);
    const listed = await cli(folder, ['history', 'list']);
    expect(listed).toMatchObject({ stdout: expect.stringContaining(id), stderr: expect.stringContaining('One line') });
  }
});
