import { existsSync } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { runProcess } from '#platform/run-process';
import { cli } from '#testing/cli';
import { contextIn } from '#testing/context';
import { Folder } from '#testing/folder';
import { startNodes } from '#testing/sshd';
import { inProject } from '../../../scripts/support/project';
import { discover } from '../../engine/catalog/discover';
import { push } from './push';

const PASSWORD = 'password-7f3a91';
const TOKEN = 'token-c04e55';
const TEMPLATE = "{{ lookup('env', 'HOME') }} {% raw %} {# $HOME";
const SCHEMA = '$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json';

const FILES = {
  'dsc-console.yaml': 'formatVersion: 1\nscopes: [Canary]\nnodes:\n  one: { Canary: early-access }\n',
  'site.yaml': `${SCHEMA}
parameters:
  newCheckout: { type: bool, defaultValue: false }
  banner: { type: string }
resources:
  - { name: Flag, type: DscConsole/File, properties: { path: ~/flag, content: "[string(parameters('newCheckout'))]" } }
  - { name: Banner, type: DscConsole/File, properties: { path: ~/banner, content: "[parameters('banner')]" } }
  - { name: More, type: Microsoft.DSC/Include, properties: { configurationFile: parts/more.yaml } }
`,
  'parts/more.yaml': `${SCHEMA}
resources:
  - { name: Page, type: DscConsole/File, properties: { path: ~/page, source: files/page.html } }
`,
  'files/page.html': '<p>{{ title }}</p>\n',
  'Default/parameters.yaml': `banner: ${JSON.stringify(TEMPLATE)}`,
  'Canary/early-access/parameters.yaml': 'newCheckout: true',
  'vault/secrets.yaml': `${SCHEMA}
parameters:
  password: { type: secureString }
resources:
  - name: Keep
    type: DscConsole/File
    properties: { path: ~/kept, content: "[concat(parameters('password'), ' ', secret('token'))]" }
  - name: Look around
    type: DscConsole/Command
    properties:
      executable: sh
      arguments: [-c, 'cat /proc/[0-9]*/cmdline >~/seen; cp -rL ~/tmp ~/tmp-seen; cp -rL ~/../../tmp ~/controller-seen; true']
`,
  'slow/slow.yaml': `${SCHEMA}
resources:
  - { name: Slow, type: DscConsole/Command, properties: { executable: sh, arguments: [-c, 'echo $$ >~/pid; exec sleep 600'] } }
`,
  'extension/vault.dsc.extension.json': JSON.stringify({
    $schema: 'https://aka.ms/dsc/schemas/v3/bundled/extension/manifest.json',
    type: 'Test/Vault',
    version: '1.0.0',
    secret: { executable: 'sh', args: ['-c', `echo ${btoa(TOKEN)} | base64 -d`, { nameArg: '--name' }] },
  }),
};

let folder: Folder;
let fleet: Awaited<ReturnType<typeof startNodes<'one' | 'two' | 'three'>>>;

beforeAll(async () => {
  folder = await Folder.create();
  fleet = await startNodes(folder, ['one', 'two', 'three']);
  for (const [name, text] of Object.entries(FILES)) await folder.write(name, text);
  const { one, two, three } = fleet.nodes;
  await folder.write('hosts', `${one.host}\n${two.host}\n${three.host} dsc_scopes=Canary=late\n`);
});

afterAll(async () => {
  await fleet.stop();
  await folder.remove();
});

interface Row {
  node: string;
  state: string;
  cause?: string;
  instances: { name: string; state: string }[];
}

async function run(line: string, options: Parameters<typeof cli>[2] = {}) {
  const env = { ...fleet.env, DSC_RESOURCE_PATH: folder.path('extension'), ...options.env };
  const inventory = /report|-i /.test(line) ? [] : ['--inventory', 'hosts'];
  const args = ['fleet', ...line.split(' '), ...inventory];
  const result = await cli(folder, args, { ...options, env, programFolder: inProject('bin') });
  const rows = result.stdout.split('\n').flatMap((row) => (row.startsWith('{') ? (JSON.parse(row) as Row) : []));
  return {
    ...result,
    rows: Object.fromEntries(rows.map((row) => [row.node, row])),
    states: Object.fromEntries(rows.map(({ node, state }) => [node, state])),
  };
}

const onEach = (name: string) =>
  Promise.all(['one', 'two', 'three'].map((node) => folder.read(`nodes/${node}/${name}`)));

async function engineOf(node: string) {
  const kept = folder.path('nodes', node, '.cache/dsc-console/fleet');
  const names = await readdir(kept);
  expect([names.length, (await stat(kept)).mode & 0o777]).toEqual([1, 0o700]);
  return (await stat(join(kept, ...names))).ino;
}

test('a preview changes nothing, and an apply brings a canary flag to one node only', async () => {
  const preview = await run('preview -f site.yaml --scope Canary=early-access');
  expect([preview.states, preview.stderr]).toEqual([{ one: 'differs' }, '']);
  expect(existsSync(folder.path('nodes/one/flag'))).toBe(false);
  const engine = await engineOf('one');

  const { exitCode, states } = await run('apply -f site.yaml');
  expect([exitCode, states]).toEqual([0, { one: 'changed', two: 'changed', three: 'changed' }]);
  expect(await onEach('flag')).toEqual(['true', 'false', 'false']);
  expect(await onEach('banner')).toEqual([TEMPLATE, TEMPLATE, TEMPLATE]);
  expect(await folder.read('nodes/two/page')).toBe(FILES['files/page.html']);
  expect(await engineOf('one')).toBe(engine);
  expect(await readdir(folder.path('nodes/two/.local/state/dsc-console/history'))).not.toEqual([]);
});

test('drift on one node shows in its cell, as the text that it is', async () => {
  await folder.write('nodes/two/banner', '{{ 6 * 7 }}');
  const { exitCode, rows, states } = await run('test -f site.yaml --fail-on-drift');
  expect([exitCode, states]).toEqual([20, { one: 'matches', two: 'differs', three: 'matches' }]);
  expect(rows.two?.instances[1]).toMatchObject({ actual: { content: '{{ 6 * 7 }}' }, desired: { content: TEMPLATE } });
  const { stdout } = await run('report -f site.yaml -o csv');
  expect(stdout).toMatch(/^"two",.*"Matches","Differs: content","Matches"\r$/m);
  expect(stdout).toMatch(/^"three","late","Matches"/m);
});

test("a reviewed apply checks each node's own state against its preview", async () => {
  const { context } = await contextIn(folder, { env: fleet.env, programFolder: inProject('bin') });
  const catalog = await discover(context);
  const hashes = new Map<string, string>();
  const request = { file: 'site.yaml', inventory: 'hosts', limit: 'one,three', scopes: new Map() };
  const onEvent = (event) => event.kind === 'nodeFinished' && hashes.set(event.entry.node, event.planHash);
  for (const node of ['one', 'three']) await folder.write(`nodes/${node}/page`, 'reviewed');
  await push({ ...request, operation: 'preview', onEvent }, catalog, context);
  await folder.write('nodes/three/page', 'edited since');

  const entries = await push(
    { ...request, operation: 'set', reviewed: hashes, onEvent: () => undefined },
    catalog,
    context,
  );

  const byNode = Object.fromEntries(entries.map((entry) => [entry.node, entry]));
  expect(byNode).toMatchObject({
    one: { state: 'changed' },
    three: { state: 'failed', cause: expect.stringContaining('The plan has changed') },
  });
  expect(await folder.read('nodes/three/page')).toBe('edited since');
  await folder.write('nodes/three/page', FILES['files/page.html']);
});

test('a printed playbook does the same without us', async () => {
  const playbook = await run('playbook -f site.yaml --operation apply --serial 2 --limit two');
  const args = ['-i', 'hosts', await folder.write('printed.yaml', playbook.stdout)];
  const { exitCode, stdout } = await runProcess({
    executable: 'ansible-playbook',
    args,
    cwd: folder.root,
    env: fleet.env,
  });
  expect([exitCode, stdout]).toEqual([0, expect.stringMatching(/\{\{ 6 \* 7 \}\}.*1 of 3 changed.*changed=1/s)]);
  expect(await folder.read('nodes/two/banner')).toBe(TEMPLATE);
});

test('a copy of the command line in one file pushes itself', async () => {
  const copy = await folder.write('copy.cjs', await readFile(inProject('out/cli/dsc-console.cjs')));
  const args = [copy, 'fleet', 'test', '-f', 'site.yaml', '-i', 'hosts', '--limit', 'one'];
  const { stdout, stderr } = await runProcess({ executable: process.execPath, args, cwd: folder.root, env: fleet.env });
  expect([stderr, stdout]).toEqual(['', expect.stringContaining('"state":"matches"')]);
});

test('secrets reach the node, and no argument, log or other file, whatever Ansible is set to keep', async () => {
  const env = { ANSIBLE_LOG_PATH: folder.path('ansible.log'), ANSIBLE_KEEP_REMOTE_FILES: '1', ANSIBLE_VERBOSITY: '4' };
  const line = 'apply -f vault/secrets.yaml --limit one --parameters-file -';
  const { states, stdout, stderr } = await run(line, {
    env: { ...env, DSC_TRACE_LEVEL: 'trace' },
    stdin: `password: ${PASSWORD}`,
  });
  expect(states, stderr).toEqual({ one: 'changed' });
  expect(await folder.read('nodes/one/kept')).toBe(`${PASSWORD} ${TOKEN}`);
  expect(await folder.read('nodes/one/seen')).toContain('run-job');
  expect(await readdir(folder.path('nodes/one/tmp-seen'), { recursive: true })).not.toContainEqual(
    expect.stringContaining('AnsiballZ'),
  );

  // A job is encrypted, so its key counts as a secret too.
  const secret = new RegExp(`${PASSWORD}|${TOKEN}|(?<![\\w+/])[\\w+/]{43}=\\.`);
  expect(stdout + stderr).not.toMatch(secret);
  const holders = [];
  for (const name of await readdir(folder.root, { recursive: true })) {
    const path = folder.path(name);
    if ((await stat(path)).isFile() && secret.test(await readFile(path, 'latin1'))) holders.push(name);
  }
  expect(holders).toEqual(['nodes/one/kept']);
  expect(await readdir(folder.path('tmp'))).toEqual([]);
});

test('a node with an old Node is told so, and runs with one that is copied', async () => {
  const old = await folder.write('old-node', '#!/bin/sh\necho v18.19.0\n');
  await folder.write('old-hosts', `${fleet.nodes.two.host} dsc_node=${old}`);
  const { exitCode, rows } = await run('test -f site.yaml -i old-hosts');
  expect([exitCode, rows.two?.cause]).toEqual([
    2,
    expect.stringMatching(/20 or later, and has v18.19.0.*--node-runtime/),
  ]);
  await folder.write('runtime', `#!/bin/sh\nexec '${process.execPath}' "$@"\n`);
  expect((await run('test -f site.yaml -i old-hosts --node-runtime runtime')).states).toEqual({ two: 'matches' });
});

test('cancelling ends what runs on the node, and starts no other', async () => {
  const cancellation = new AbortController();
  const running = run('apply -f slow/slow.yaml --limit one,two --forks 1', { signal: cancellation.signal });
  await expect.poll(() => folder.read('nodes/one/pid').catch(() => ''), { timeout: 60_000 }).not.toBe('');
  cancellation.abort();
  const { exitCode, rows } = await running;
  expect([exitCode, rows]).toMatchObject([
    6,
    { one: { status: 'cancelled', instances: [{}] }, two: { status: 'skipped' } },
  ]);
  expect(existsSync(`/proc/${(await folder.read('nodes/one/pid')).trim()}`)).toBe(false);
  expect(existsSync(folder.path('nodes/two/pid'))).toBe(false);
});

test('a stopped node is reported while the others finish, and ends a rolling apply', async () => {
  await fleet.nodes.two.stop();
  const { exitCode, rows, states } = await run('test -f site.yaml');
  expect([exitCode, states]).toEqual([2, { one: 'matches', two: 'unreachable', three: 'matches' }]);
  expect(rows.two?.cause).toContain('Connection refused');

  const rolled = await run('apply -f site.yaml --serial 1 -p {"banner":"new"}');
  expect([rolled.exitCode, rolled.states]).toEqual([2, { one: 'changed', two: 'unreachable', three: 'notChecked' }]);
  expect(await folder.read('nodes/three/banner')).toBe(TEMPLATE);
  expect((await run('report -f site.yaml')).states).toEqual({ one: 'changed', two: 'unreachable', three: 'matches' });
});

test('an inventory or a limit that selects nothing is refused', async () => {
  await folder.write('broken.yaml', 'all: [');
  const faults = { '-i broken.yaml': 'broken.yaml', '--limit nope': 'nope', '--scope Canary=none': 'No node has' };
  for (const [options, words] of Object.entries(faults)) {
    const { exitCode, stdout, stderr } = await run(`test -f site.yaml ${options}`);
    expect([exitCode > 0, stdout, stderr]).toEqual([true, '', expect.stringContaining(words)]);
  }
});
