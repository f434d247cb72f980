import { stat, truncate } from 'node:fs/promises';
import { expect } from 'vitest';
import type { NodeReport } from '#shared/fleet/report';
import { groupRows } from '#shared/fleet/totals';
import { cli } from '#testing/cli';
import type { Folder } from '#testing/folder';
import { filesHolding } from '#testing/leaks';
import { sampleReport } from '#testing/reports';
import { test } from '#testing/test';
import { ReportStore } from './report-store';

async function stored(folder: Folder, reports: NodeReport[]) {
  const store = new ReportStore(folder.root, { env: { HOME: folder.root }, log: () => undefined });
  for (const report of reports) await store.add(report);
  return store;
}

const report = async (folder: Folder, ...args: string[]) =>
  (await cli(folder, ['fleet', 'report', '-f', 'site.dsc.yaml', ...args])).stdout;

test('nodes are grouped only if the same values differ, and the worst come first', async ({ folder }) => {
  const drifts = { a: {}, b: { 1: '0644' }, c: { 1: '0777' }, d: { 1: '0644' }, e: { 2: '0644' } };
  const reports = Object.entries(drifts).map(([node, drift]) => sampleReport(node, { drift }));
  const store = await stored(folder, [...reports, sampleReport('f', { failing: 0 })]);
  const groups = groupRows(await store.grid('site.dsc.yaml'));
  expect(groups.map(({ rows }) => rows.map(({ entry }) => entry.node).join(''))).toEqual(['f', 'bd', 'c', 'e', 'a']);
  expect(groups[1]?.findings).toBe('nginx.conf (mode, content)');
});

test('exports keep names as text, in a spreadsheet and in a page', async ({ folder }) => {
  const scopes = new Map([['Ring', '01']]);
  await stored(folder, [sampleReport('=1+1', { scopes }), sampleReport('<b>"x",y')]);
  const csv = await report(folder, '-o', 'csv');
  expect(csv).toContain(`\r\n"'=1+1","'01","Matches"`);
  expect(csv).toContain('\r\n"<b>""x"",y",""');
  const html = await report(folder, '-o', 'html');
  expect([html.includes('<b>'), html.includes('&lt;b&gt;'), html.includes('2 of 2 nodes')]).toEqual([
    false,
    true,
    true,
  ]);
});

test('a report is filtered by scope and by state', async ({ folder }) => {
  const scopes = new Map([['Ring', 'one']]);
  const drift = { 0: '0600' };
  await stored(folder, [
    sampleReport('a', { scopes, drift }),
    sampleReport('b', { scopes }),
    sampleReport('c', { drift }),
  ]);
  const text = await report(folder, '--scope', 'Ring=one', '--state', 'differs', '-o', 'diff');
  expect(text).toMatch(/^a {2}differs\n.*0600.*\n0 of 1 node compliant · 1 differs\n$/s);
});

test('a report that is cut short is named, and the nodes after it are still printed', async ({ folder }) => {
  const store = await stored(folder, [sampleReport('torn'), sampleReport('whole')]);
  const [torn = ''] = await filesHolding(store.path, '"torn"');
  await truncate(torn, (await stat(torn)).size - 10);
  const { stdout, stderr } = await cli(folder, ['fleet', 'report', '-f', 'site.dsc.yaml']);
  expect([JSON.parse(stdout).node, stderr]).toEqual(['whole', expect.stringContaining(torn)]);
});

test("the history's limit holds for reports too", async ({ folder }) => {
  await cli(folder, ['history', 'retention', '--runs', '2']);
  const store = await stored(
    folder,
    ['a', 'a', 'a', 'b'].map((node) => sampleReport(node)),
  );
  expect((await store.list()).entries).toHaveLength(3);
});
