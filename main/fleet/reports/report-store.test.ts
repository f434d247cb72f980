import { readdir, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect } from 'vitest';
import type { Folder } from '#testing/folder';
import { sampleFleet, sampleReport } from '#testing/reports';
import { test } from '#testing/test';
import { ReportStore } from './report-store';

const storeIn = (folder: Folder, warnings: string[] = [], workspace = 'site') =>
  new ReportStore(folder.path(workspace), { env: { HOME: folder.root }, log: (_, text) => warnings.push(text) });

const at = (minute: number) => new Date(Date.UTC(2025, 0, 1, 0, minute)).toISOString();

async function filesOf({ path }: ReportStore) {
  const names = await readdir(path, { recursive: true });
  return names.filter((name) => name.endsWith('.jsonl')).map((name) => join(path, name));
}

test('a report reads back as it was sent, and only in its own workspace', async ({ folder }) => {
  const report = sampleReport('web', { drift: { 1: '0600' }, scopes: new Map([['Ring', '01']]) });
  const { entry } = await storeIn(folder).add(report);
  expect(await storeIn(folder).read(entry.id)).toEqual(report);
  expect((await storeIn(folder).list()).entries).toEqual([entry]);
  expect(entry).toMatchObject({ state: 'differs', counts: new Map(Object.entries({ matches: 2n, differs: 1n })) });
  expect((await storeIn(folder, [], 'other').list()).entries).toEqual([]);
});

test('only the owner can read reports, and no name leads out of their folder', async ({ folder }) => {
  const store = storeIn(folder);
  for (const node of ['../../../../out', '/out', 'WEB', 'web']) await store.add(sampleReport(node));
  const files = await filesOf(store);
  expect(files).toHaveLength(4);
  for (const file of files) expect((await stat(file)).mode & 0o777).toBe(0o600);
  expect((await stat(store.path)).mode & 0o777).toBe(0o700);
  expect(await store.read('../../x')).toBeUndefined();
});

test('concurrent writers lose nothing, and pages give each report once', async ({ folder }) => {
  const reports = Array.from({ length: 30 }, () => sampleReport('web', { endedAt: at(0) }));
  await Promise.all(reports.map((report) => storeIn(folder).add(report)));
  const first = await storeIn(folder).list({ limit: 20 });
  await storeIn(folder).add(sampleReport('web'));
  const second = await storeIn(folder).list({ limit: 20, after: first.next });
  expect(new Set([...first.entries, ...second.entries].map(({ id }) => id)).size).toBe(30);
  expect([second.entries.length, second.next]).toEqual([10, undefined]);
});

test('lists are filtered by node and by scope', async ({ folder }) => {
  const store = storeIn(folder);
  for (const report of sampleFleet(12, 2)) await store.add(report);
  const nodesOf = async (query: object) => (await store.list(query)).entries.map(({ node }) => node).sort();
  expect(await nodesOf({ node: 'db-02' })).toEqual(['db-02']);
  expect(await nodesOf({ scopes: new Map([['Role', 'api']]), limit: 3 })).toEqual(['api-01', 'api-02', 'api-03']);
});

test("the grid has each node's latest report of the document, however late an older one arrives", async ({
  folder,
}) => {
  const store = storeIn(folder);
  await store.add(sampleReport('web10', { endedAt: at(5), drift: { 1: '0600' } }));
  await store.add(sampleReport('web10', { endedAt: at(1) }));
  await store.add(sampleReport('web10', { endedAt: at(9), document: 'other.yaml' }));
  await store.add(sampleReport('web9', { endedAt: at(2), status: 'unreachable' }));
  expect(await store.documents()).toEqual(['other.yaml', 'site.dsc.yaml']);
  expect((await store.grid('site.dsc.yaml')).rows).toMatchObject([
    { entry: { node: 'web9', state: 'unreachable' }, states: [] },
    { entry: { node: 'web10' }, states: ['matches', 'differs', 'matches'], differing: new Map([[1, 'mode, content']]) },
  ]);
});

test("the oldest test reports are pruned first, and never displace an apply's report", async ({ folder }) => {
  const store = storeIn(folder);
  await store.add(sampleReport('web', { endedAt: at(0), operation: 'set' }));
  for (let minute = 1; minute <= 102; minute++) await store.add(sampleReport('web', { endedAt: at(minute) }));
  const { entries } = await store.list({ limit: 200 });
  expect(entries.slice(99).map(({ endedAt }) => endedAt)).toEqual([at(3), at(0)]);
});

test('a damaged report, or one of a later format, is a warning and hides no other', async ({ folder }) => {
  const warnings: string[] = [];
  const store = storeIn(folder, warnings);
  for (const node of ['a', 'b', 'c']) await store.add(sampleReport(node));
  const [torn = '', later = ''] = await filesOf(store);
  await writeFile(torn, '{"vers');
  await writeFile(later, '{"version":2}\n');
  expect((await store.grid('site.dsc.yaml')).rows).toHaveLength(1);
  expect(warnings.join()).toMatch(/is damaged/);
  expect(warnings.join()).toMatch(/version 2 of its format/);
});

test('a document whose newest report is empty is still listed, and no older report passes for the latest', async ({
  folder,
}) => {
  const warnings: string[] = [];
  const store = storeIn(folder, warnings);
  for (const minute of [1, 2]) await store.add(sampleReport('web', { endedAt: at(minute) }));
  const [, newest = ''] = (await filesOf(store)).sort();
  await writeFile(newest, '');
  expect(await store.documents()).toEqual(['site.dsc.yaml']);
  expect((await store.list()).entries).toMatchObject([{ endedAt: at(1) }]);
  expect((await store.grid('site.dsc.yaml')).rows).toEqual([]);
  expect(warnings).toEqual(Array(3).fill(`The report ${newest} is damaged.`));
});
