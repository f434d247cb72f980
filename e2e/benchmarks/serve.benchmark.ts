import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { callServer, type Connection } from '#main/fleet/agent/client';
import { API } from '#main/fleet/agent/protocol';
import { randomSecret, TOKEN_VARIABLE } from '#main/workspace/tokens/token';
import { TokenStore } from '#main/workspace/tokens/token-store';
import { toValue } from '#shared/value/plain';
import { valueAt } from '#shared/value/value';
import type { Folder } from '#testing/folder';
import { sampleReport } from '#testing/reports';
import { LAUNCHER } from '../../scripts/support/project';
import { isolatedEnvironment } from '../support/console-app';
import { expect, test } from '../support/test';
import { documentOfFiles, filesIn, times } from './support/documents';
import { duration, median, record } from './support/figures';
import { DSC_CONSOLE, run } from './support/programs';

const NODES = times(2000, (index) => `node-${index}`);
const INSTANCES = 20;
const GIVE_UP_MS = 120_000;

async function writeWorkspace(home: Folder) {
  const nodes = Object.fromEntries(NODES.map((node) => [node, {}]));
  const workspace = { formatVersion: 1, nodes, configurations: { '*': 'site.dsc.yaml' } };
  await home.write('dsc-console.yaml', JSON.stringify(workspace));
  await home.write('site.dsc.yaml', documentOfFiles(filesIn(home.path('files'), INSTANCES)));
}

/** What an agent sends in one round, through the agent's own client: a pull, and then a report. */
async function checkIn(node: string, connection: Connection, signal: AbortSignal) {
  const start = performance.now();
  const assignment = await callServer(connection, `${API}/nodes/${node}/configuration`, signal);
  const report = sampleReport(node, { document: String(valueAt(assignment, ['document'])), instances: INSTANCES });
  await callServer(connection, `${API}/reports`, signal, toValue(report));
  return performance.now() - start;
}

test('2,000 agents that check in at the same moment', async ({ folder }) => {
  await writeWorkspace(folder);
  const env = { ...isolatedEnvironment(folder), [TOKEN_VARIABLE]: randomSecret() };
  const store = new TokenStore(folder.root, { env, log: () => undefined });
  const agents = [];
  for (const node of NODES) agents.push(await store.create(node));

  const args = [LAUNCHER, 'serve', '--workspace', folder.root, '--port', '0'];
  const child = spawn(process.execPath, args, { env, stdio: ['ignore', 'pipe', 'inherit'] });
  const ended = once(child, 'exit');
  try {
    const [line] = await once(child.stdout, 'data', { signal: AbortSignal.timeout(GIVE_UP_MS) });
    const server = new URL(String(line).replace('Listening on ', ''));
    const rounds = await Promise.allSettled(
      agents.map(({ node, token }) => checkIn(node, { server, token }, AbortSignal.timeout(GIVE_UP_MS))),
    );
    const served = rounds.flatMap((round) => (round.status === 'fulfilled' ? round.value : []));
    const failed = rounds.find((round) => round.status === 'rejected');
    const from = failed?.reason.message ?? `median ${duration(median(served))}, last ${duration(Math.max(...served))}`;
    record('serve: agents served, of 2,000 at once', { value: served.length, unit: 'agents', atLeast: 2000, from });
    const [, peak] = /VmHWM:\s*(\d+)/.exec(await readFile(`/proc/${child.pid}/status`, 'utf8'));
    record('serve: peak memory', { value: (Number(peak) * 1024) / 1e6, unit: 'MB' });

    const stored = run(folder, [...DSC_CONSOLE, 'fleet', 'report', '--file', 'site.dsc.yaml', '-o', 'csv']);
    expect(stored.stdout.match(/^"node-\d+"/gm)).toHaveLength(served.length);
  } finally {
    child.kill();
    await ended;
  }
});
