import { createHash } from 'node:crypto';
import { cp, readdir, rm } from 'node:fs/promises';
import { describe, expect } from 'vitest';
import { storageFolders } from '#platform/folders';
import { cli } from '#testing/cli';
import { serve } from '#testing/server';
import { test as base } from '#testing/test';
import { DraftStore } from '../app/draft-store';
import { PreferenceStore } from '../app/preference-store';
import { formatJob, readJob } from '../fleet/push/job';

// The fixtures are what the first release wrote, and must never be changed or made again. A new format gets a folder
// of its own beside them. Those of the journals are in main/apply/history.

const CONFIG = '.config/dsc-console';
const STATE = '.local/state/dsc-console';
const fixture = (path) => new URL(`fixtures/format-1/${path}`, import.meta.url);

/** Where a file is looked for is a part of its format, so this does not ask the program. */
const folderOf = (kind, subject) =>
  `${STATE}/${kind}/${createHash('sha256').update(subject).digest('hex').slice(0, 16)}`;

const test = base.extend({
  /** A home folder as the first release left it. */
  home: async ({ folder }, use) => {
    const place = (from, to = from) => cp(fixture(from), folder.path(to), { recursive: true });
    const [tokens, reports] = ['tokens', 'reports'].map((kind) => folderOf(kind, folder.path('site')));
    await Promise.all([
      ...['site', 'job.txt', 'web01.token'].map((name) => place(name)),
      place('stored/config', CONFIG),
      place('stored/state/unsaved.json', `${STATE}/unsaved.json`),
      place('stored/state/tokens', tokens),
      place('stored/state/reports', reports),
    ]);
    await use({
      tokens,
      storage: storageFolders({ HOME: folder.root }, 'linux'),
      dsc: (line, options) => cli(folder, line.split(' '), { env: { DSC_SECRET_key: 'skeleton' }, ...options }),
      async placeAgentOf({ url }) {
        await place('stored/state/agent', folderOf('agent', `${url}/ web01`));
        return folderOf('agent', `${url}/ web01`);
      },
      /** Gives a check that the file is still as a later release wrote it. */
      async makeLater(name) {
        const text = (await folder.read(name)).replace('"version": 1', '"version": 2');
        await folder.write(name, text);
        return async () => expect(await folder.read(name)).toBe(text);
      },
    });
  },
});

const agentOf = ({ url }) => `agent --server ${url} --node web01 --token-file web01.token --once`;
const LATER = expect.stringContaining('is in version 2 of its format, and this program reads up to 1.');

describe('what the first release stored still opens', () => {
  test('the workspace file and its layers', async ({ home }) => {
    expect(JSON.parse((await home.dsc('scope resolve -f site/web.dsc.yaml --node web01')).stdout)).toEqual({
      parameters: { port: 8443, password: '<secureValue>' },
      sources: { port: 'Ring/early', password: 'Node/web01' },
    });
  });

  test('preferences, drafts and the limits of the history', async ({ home }) => {
    expect((await PreferenceStore.load(home.storage)).current).toEqual({
      theme: 'dark',
      panes: { sidebar: { size: 79.5, collapsed: true } },
      window: { x: 10, y: 20, width: 1200, height: 800, maximized: false },
      recents: [{ kind: 'folder', path: '/srv/site' }],
      searchFolders: ['/opt/dsc'],
      timeoutSeconds: 60,
    });
    expect((await new DraftStore(home.storage).read()).drafts).toMatchObject([
      { path: '/srv/site/web.dsc.yaml', text: 'password: \nport: 8443\n', gaps: [{ at: 10, inFile: { end: 16 } }] },
    ]);
    expect(JSON.parse((await home.dsc('history retention')).stdout)).toMatchObject({ runs: 7, snapshotMegabytes: 3 });
  });

  test('a report', async ({ home }) => {
    expect(JSON.parse((await home.dsc('fleet report -f site/web.dsc.yaml')).stdout)).toMatchObject({
      node: 'web01',
      scopes: { Ring: 'early' },
      instances: [{ name: 'Greeting', state: 'differs', actual: { content: 'old\n' } }, { name: 'Settings' }],
    });
  });

  test('a job', async ({ home, folder }) => {
    expect((await home.dsc('fleet run-job', { stdin: await folder.read('job.txt'), env: {} })).exitCode).toBe(0);
    expect([await folder.read('motd'), await folder.read('settings')]).toEqual(['Welcome\n', '8443 sesame skeleton']);
  });

  test("a token, and an agent's last good configuration and unsent report", async ({ home, folder }) => {
    const server = await serve(folder);
    await home.placeAgentOf(server);
    await rm(folder.path('site/web.dsc.yaml'));
    const { stderr } = await home.dsc(`${agentOf(server)} --remediate`);
    const { items } = (await server.call('GET', '/api/v1/reports')).body;
    await server.stop();
    expect(stderr).toContain('The last good configuration is used.');
    expect([await folder.read('motd'), await folder.read('settings')]).toEqual(['Welcome\n', '8443 sesame skeleton']);
    expect(items.map(({ endedAt }) => endedAt)).toContain('2026-12-20T04:40:35.338Z');
  });
});

describe('what a later release stored is refused, and left as it is', () => {
  test('preferences, drafts and the limits of the history', async ({ home }) => {
    const names = [`${CONFIG}/preferences.json`, `${STATE}/unsaved.json`, `${CONFIG}/history.json`];
    const checks = await Promise.all(names.map(home.makeLater));
    const [preferences, drafts] = [await PreferenceStore.load(home.storage), new DraftStore(home.storage)];
    expect([...preferences.notices, ...(await drafts.read()).notices]).toMatchObject([
      { message: LATER },
      { message: LATER },
    ]);
    await preferences.update({ theme: 'light' });
    await drafts.replace([{ name: 'new', encoding: 'utf-8', text: '', gaps: [] }]);
    expect(await home.dsc('history retention --runs 1')).toMatchObject({ exitCode: 4, stderr: LATER });
    for (const isKept of checks) await isKept();
  });

  test('a job', async ({ home, folder }) => {
    const { job, files } = readJob(await folder.read('job.txt'));
    const stdin = formatJob({ job: { ...job, version: 2 }, files });
    expect(await home.dsc('fleet run-job', { stdin })).toMatchObject({ exitCode: 4, stderr: LATER });
  });

  test("a token, and an agent's unsent report", async ({ home, folder }) => {
    const onlyFileIn = async (path) => `${path}/${await readdir(folder.path(path))}`;
    const server = await serve(folder);
    const isReportKept = await home.makeLater(await onlyFileIn(`${await home.placeAgentOf(server)}/unsent`));
    expect(await home.dsc(agentOf(server))).toMatchObject({ exitCode: 0, stderr: LATER });
    const isTokenKept = await home.makeLater(await onlyFileIn(home.tokens));
    expect(await home.dsc('token list --workspace site')).toMatchObject({ stdout: '', stderr: LATER });
    await server.stop();
    await isReportKept();
    await isTokenKept();
  });
});
