import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { parse } from 'yaml';
import { cli } from '#testing/cli';
import { documentText, echo, group } from '#testing/run';
import { ADMIN_TOKEN, createToken, serve, writeWorkspace } from '#testing/server';
import { test as base } from '#testing/test';

const test = base.extend({
  fleet: async ({ folder }, use) => {
    await writeWorkspace(folder);
    const tokens = { web01: await createToken(folder, 'web01'), web02: await createToken(folder, 'web02') };
    let server = await serve(folder);
    const { url } = server;
    await use({
      tokens,
      stop: () => server.stop(),
      restart: async () => (server = await serve(folder, '--port', new URL(url).port)),
      reports: async (node) => (await server.call('GET', `/api/v1/reports?node=${node}`)).body.items,
      async latestReport(node) {
        const [{ id }] = await this.reports(node);
        return (await server.call('GET', `/api/v1/reports/${id}`)).body;
      },
      agent: (node, ...args) =>
        cli(folder, ['agent', '--server', url, '--node', node, '--once', ...args], {
          env: { DSC_CONSOLE_TOKEN: tokens[node], DSC_CONSOLE_HOME: folder.path('homes', node) },
        }),
    });
    await server.stop();
  },
});

test('a canary flag reaches one node only, and drift on one node shows in its report', async ({ fleet, folder }) => {
  for (const node of ['web01', 'web02']) expect((await fleet.agent(node, '--remediate')).exitCode).toBe(0);
  expect([existsSync(folder.path('out/web01/waf')), existsSync(folder.path('out/web02/waf'))]).toEqual([true, false]);
  expect([await folder.read('out/web02/motd'), await folder.read('out/web02/password')]).toEqual([
    'Welcome',
    'marker-secret',
  ]);

  await folder.write('out/web02/motd', 'defaced');
  for (const node of ['web01', 'web02']) await fleet.agent(node);
  expect((await fleet.reports('web01'))[0]).toMatchObject({ state: 'matches', scopes: { Canary: 'early' } });
  expect((await fleet.reports('web02'))[0]).toMatchObject({ state: 'differs', counts: { differs: 1 } });
  expect(await folder.read('out/web02/motd')).toBe('defaced');
});

test('while the server is away the agent keeps to its last good configuration, and reports later', async ({
  fleet,
  folder,
}) => {
  await fleet.agent('web01');
  await fleet.stop();
  const away = await fleet.agent('web01', '--remediate');
  expect(away).toMatchObject({ exitCode: 0, stderr: expect.stringContaining('last good configuration') });
  expect(await folder.read('out/web01/motd')).toBe('Welcome');
  expect(await fleet.agent('web02')).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('not available') });

  const kept = readdirSync(folder.path('homes'), { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  expect(
    kept.filter((entry) => readFileSync(`${entry.parentPath}/${entry.name}`, 'utf8').includes('marker-secret')),
  ).toEqual([]);

  await fleet.restart();
  await fleet.agent('web01');
  expect((await fleet.reports('web01')).map(({ state }) => state)).toEqual([
    'matches',
    'matches',
    'changed',
    'differs',
    'differs',
  ]);
});

test('a faulty workspace does not displace the last good configuration', async ({ fleet, folder }) => {
  await fleet.agent('web01');
  await folder.write('site/Canary/early/parameters.yaml', 'enableWfa: true\n');
  const { exitCode, stderr } = await fleet.agent('web01', '--remediate');
  expect([exitCode, stderr]).toEqual([0, expect.stringMatching(/reports an error: .*Did you mean 'enableWaf'\?/)]);
  expect(existsSync(folder.path('out/web01/waf'))).toBe(true);
});

test('nor does a file that has come to lead outside the workspace', async ({ fleet, folder }) => {
  await fleet.agent('web01');
  await folder.write('site/web.dsc.yaml', (await folder.read('site/web.dsc.yaml')).replace('motd.txt', '../motd.txt'));
  const { exitCode, stderr } = await fleet.agent('web01', '--remediate');
  expect([exitCode, stderr]).toEqual([0, expect.stringContaining('leads outside the workspace')]);
  expect(await folder.read('out/web01/motd')).toBe('Welcome');
});

/** Replaces the workspace's document by one with the same parameters. */
async function publish(folder, keys) {
  const { parameters } = parse(await folder.read('site/web.dsc.yaml'));
  await folder.write('site/web.dsc.yaml', documentText({ parameters, ...keys }));
}

const MISSING = { name: 'a', type: 'Lab/Missing' };

test.for([
  ['a type that the node lacks', MISSING, "'Lab/Missing' was not found"],
  ['a misspelt property', { name: 'a', type: 'DscConsole/File', properties: { path: '/a', contnt: '' } }, 'contnt'],
  ['a missing dependency', echo('a', 'a', { dependsOn: ["[resourceId('Lab/A', 'gone')]"] }), 'gone'],
  ['a missing type in a group', group('inner', [MISSING]), 'Lab/Missing'],
])('nor does a document with %s, and the report says why', async ([, instance, cause], { fleet, folder }) => {
  await fleet.agent('web01');
  await publish(folder, { resources: [instance] });
  const { exitCode, stderr } = await fleet.agent('web01');
  const notice = expect.stringMatching(`is not taken.*${cause}.*last good configuration`);
  expect([exitCode, stderr]).toEqual([0, notice]);
  expect((await fleet.latestReport('web01')).events).toContainEqual({ kind: 'message', level: 'warn', text: notice });

  await fleet.stop();
  expect((await fleet.agent('web01', '--remediate')).exitCode).toBe(0);
  expect(await folder.read('out/web01/motd')).toBe('Welcome');
});

test.for([
  ['Lab/Missing', { directives: { resourceDiscovery: 'duringDeployment' }, resources: [MISSING] }],
  ['misspelt', { resources: [echo('a', "[parameters('misspelt')]")] }],
  ['concat', { resources: [echo('a', '[concat(1, 2)]')] }],
  ['toUpper', { resources: [echo('a', '[toUpper()]')] }],
])('a valid document whose run fails on %s is not kept', async ([name, document], { fleet, folder }) => {
  await fleet.agent('web01');
  await publish(folder, document);
  expect(await fleet.agent('web01')).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(name) });
  await fleet.stop();
  expect((await fleet.agent('web01', '--remediate')).exitCode).toBe(0);
  expect(await folder.read('out/web01/motd')).toBe('Welcome');
});

test("an agent with the admin's token never writes a mask in place of a secure value", async ({ fleet, folder }) => {
  await fleet.agent('web01', '--remediate');
  fleet.tokens.web01 = ADMIN_TOKEN;
  const { exitCode, stderr } = await fleet.agent('web01', '--remediate');
  expect(await folder.read('out/web01/password')).toBe('marker-secret');
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining('as it does for the admin')]);
});

test('an agent whose token was revoked changes nothing, even when the server then goes away', async ({
  fleet,
  folder,
}) => {
  await fleet.agent('web01');
  await cli(folder, ['token', 'revoke', 'web01', '--workspace', 'site']);
  expect(await fleet.agent('web01', '--remediate')).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('401'),
  });
  await fleet.stop();
  expect((await fleet.agent('web01', '--remediate')).exitCode).toBe(2);
  expect(existsSync(folder.path('out'))).toBe(false);
});
