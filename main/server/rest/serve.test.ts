import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { Ajv2020 } from 'ajv/dist/2020';
import { expect } from 'vitest';
import { cli } from '#testing/cli';
import { createToken, serve, writeWorkspace } from '#testing/server';
import { test as base } from '#testing/test';

const test = base.extend({
  server: async ({ folder }, use) => {
    await writeWorkspace(folder);
    const server = await serve(folder, '--allow-resources');
    await use(server);
    expect((await server.stop()).exitCode).toBe(0);
  },
});

const reportOf = (node, second = 0) => {
  const time = new Date(second * 1000).toISOString();
  return { node, document: 'web.dsc.yaml', operation: 'test', startedAt: time, endedAt: time, status: 'succeeded' };
};

async function operationsOf(server) {
  const { body } = await server.call('GET', '/openapi.json', { token: null });
  return Object.entries(body.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ method, path, ...operation })),
  );
}

test("every route refuses a call with no token, with a wrong one, and with another node's", async ({
  server,
  folder,
}) => {
  const [own, other] = [await createToken(folder, 'web01'), await createToken(folder, 'web02')];
  const { id } = (await server.call('POST', '/api/v1/reports', { token: own, body: reportOf('web01') })).body;
  const operations = await operationsOf(server);
  expect(operations).toHaveLength(25);
  for (const { method, path, operationId, requestBody } of operations) {
    const target =
      path.replace('{reportId}', id).replace(/\{\w+\}/g, 'web01') + (operationId === 'getReports' ? '?node=web01' : '');
    const statusWith = async (token) =>
      (await server.call(method, target, { token, body: requestBody && reportOf('web01') })).status;
    expect([target, await statusWith(null), await statusWith(`${own}x`), await statusWith(other)]).toEqual([
      target,
      401,
      401,
      403,
    ]);
  }
});

test('what a route answers fits the schema that the OpenAPI document gives for it', async ({ server }) => {
  const { id } = (await server.call('POST', '/api/v1/reports', { body: reportOf('web01') })).body;
  const values = { nodeId: 'web01', scopeTypeId: 'Canary', reportId: id };
  const reads = (await operationsOf(server)).filter(({ method, path }) => method === 'get' && path.startsWith('/api'));
  expect(reads).toHaveLength(10);
  for (const { path, responses } of reads) {
    const { status, body } = await server.call(
      'GET',
      path.replace(/\{(\w+)\}/g, (_, name) => values[name]),
    );
    const validate = new Ajv2020({ strict: false, validateFormats: false }).compile(
      responses[200].content['application/json'].schema,
    );
    expect([path, status, validate(body) || validate.errors]).toEqual([path, 200, true]);
  }
});

test('a tag goes into the workspace file, and changes what the node gets', async ({ server, folder }) => {
  const parameters = async () => (await server.call('GET', '/api/v1/nodes/web02/parameters')).body;
  expect(await parameters()).toMatchObject({ parameters: { enableWaf: false, password: '<secureValue>' } });
  const tag = { nodeId: 'web02', scopeTypeId: 'Canary', scopeValueId: 'early' };
  expect(await server.call('POST', '/api/v1/node-tags', { body: tag })).toEqual({ status: 201, body: tag });
  expect(await parameters()).toMatchObject({ parameters: { enableWaf: true }, sources: { enableWaf: 'Canary/early' } });
  expect(await folder.read('site/dsc-console.yaml')).toMatch(/^# The fleet\.[^]*web02:\n {4}Canary: early\n/);
  expect((await server.call('DELETE', '/api/v1/node-tags/web02/Canary')).status).toBe(204);
  expect((await parameters()).parameters.enableWaf).toBe(false);
});

test('nodes, scope types, values and assignments are added and removed, and mistakes are named', async ({
  server,
  folder,
}) => {
  const statusOf = async (method, path, body) => (await server.call(method, `/api/v1/${path}`, { body })).status;
  expect(await statusOf('POST', 'scope-types', { id: 'Region' })).toBe(201);
  expect(await statusOf('POST', 'scope-types/Region/values', { id: 'north' })).toBe(201);
  expect(await statusOf('POST', 'nodes', { id: 'db01', tags: { Region: 'south' } })).toBe(201);
  expect((await server.call('GET', '/api/v1/scope-types/Region/values')).body.map(({ id }) => id)).toEqual([
    'north',
    'south',
  ]);
  expect(await statusOf('GET', 'nodes/db01/configuration')).toBe(404);
  expect(await statusOf('PUT', 'configurations/db*', { file: 'web.dsc.yaml' })).toBe(200);
  expect((await server.call('GET', '/api/v1/nodes/db01')).body).toEqual({
    id: 'db01',
    tags: { Region: 'south' },
    configuration: 'web.dsc.yaml',
  });

  const before = await folder.read('site/dsc-console.yaml');
  expect(await statusOf('POST', 'nodes', { id: 'db01' })).toBe(409);
  expect(await statusOf('DELETE', 'scope-types/Region')).toBe(409);
  expect(await statusOf('POST', 'nodes', { id: '../up' })).toBe(400);
  expect(await statusOf('POST', 'scope-types/Region/values', { id: '../../up' })).toBe(400);
  expect(await statusOf('PUT', 'configurations/db01', { file: '../outside.yaml' })).toBe(400);
  expect(await statusOf('POST', 'node-tags', { nodeId: 'nobody', scopeTypeId: 'Region', scopeValueId: 'x' })).toBe(404);
  expect(await statusOf('POST', 'nodes', '{"id":')).toBe(400);
  expect((await server.call('POST', '/api/v1/nodes', { body: { id: 'a', tag: {} } })).body.error.message).toContain(
    "Did you mean 'tags'?",
  );
  expect(await folder.read('site/dsc-console.yaml')).toBe(before);

  for (const path of ['configurations/db*', 'nodes/db01', 'scope-types/Region'])
    expect(await statusOf('DELETE', path)).toBe(204);
  expect((await server.call('GET', '/api/v1/scope-types')).body).toEqual([{ id: 'Canary', precedence: 1 }]);
});

test('a secure value reaches its own node alone', async ({ server, folder }) => {
  const passwordFor = async (token) =>
    (await server.call('GET', '/api/v1/nodes/web01/configuration', { token })).body.parameters.password;
  expect([await passwordFor(await createToken(folder, 'web01')), await passwordFor(undefined)]).toEqual([
    'marker-secret',
    '<secureValue>',
  ]);
});

test('tag changes and reports that arrive at once, at two servers, lose nothing', async ({ server, folder }) => {
  const second = await serve(folder);
  const nodes = Array.from({ length: 20 }, (_, i) => `n${i}`);
  await Promise.all(
    nodes.map(async (node, i) => {
      const { call } = i % 2 ? server : second;
      await call('POST', '/api/v1/nodes', { body: { id: node } });
      await call('POST', '/api/v1/node-tags', {
        body: { nodeId: node, scopeTypeId: 'Canary', scopeValueId: `ring${i % 2}` },
      });
      await Promise.all([1, 2].map((at) => call('POST', '/api/v1/reports', { body: reportOf(node, at) })));
    }),
  );
  await second.stop();
  expect((await server.call('GET', '/api/v1/node-tags')).body).toHaveLength(21);
  const first = (await server.call('GET', '/api/v1/reports?scope=Canary=ring1&limit=15')).body;
  const rest = (await server.call('GET', `/api/v1/reports?scope=Canary=ring1&limit=15&after=${first.next}`)).body;
  expect([new Set([...first.items, ...rest.items].map(({ id }) => id)).size, rest.next]).toEqual([20, undefined]);
  expect((await server.call('GET', '/api/v1/reports')).body.items).toHaveLength(40);
});

test('a token is stored as a hash, outside the workspace, and a revoked one is refused at once', async ({
  server,
  folder,
}) => {
  const token = await createToken(folder, 'web01');
  const files = readdirSync(folder.root, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const holding = (text) =>
    files
      .map((entry) => `${entry.parentPath}/${entry.name}`)
      .filter((path) => readFileSync(path, 'utf8').includes(text));
  expect(holding(token.slice(-20))).toEqual([]);
  expect(holding('sha256')).toEqual([expect.stringContaining('/.local/state/')]);

  const { id } = JSON.parse((await cli(folder, ['token', 'list', '--workspace', 'site'])).stdout);
  expect((await server.call('GET', '/api/v1/nodes/web01', { token })).status).toBe(200);
  await cli(folder, ['token', 'revoke', id, '--workspace', 'site']);
  expect((await server.call('GET', '/api/v1/nodes/web01', { token })).status).toBe(401);
  expect((await cli(folder, ['token', 'create', '--node', 'web1', '--workspace', 'site'])).stderr).toContain(
    "Did you mean 'web01'?",
  );
});

test("a removed node's token does not open a new node of the same name", async ({ server, folder }) => {
  const [removed, other] = [await createToken(folder, 'web01'), await createToken(folder, 'web02')];
  await server.call('DELETE', '/api/v1/nodes/web01');
  await server.call('POST', '/api/v1/nodes', { body: { id: 'web01' } });
  expect((await server.call('GET', '/api/v1/nodes/web01/configuration', { token: removed })).status).toBe(401);
  expect((await server.call('GET', '/api/v1/nodes/web02/configuration', { token: other })).status).toBe(200);
});

test('the token of a node that was taken out of the file is refused, however the name comes back', async ({
  server,
  folder,
}) => {
  const token = await createToken(folder, 'web02');
  const status = async () => (await server.call('GET', '/api/v1/reports', { token })).status;
  expect(await status()).toBe(200);
  const whole = await folder.read('site/dsc-console.yaml');
  await folder.write('site/dsc-console.yaml', 'nodes: {');
  expect(await status()).toBe(500);
  await folder.write('site/dsc-console.yaml', whole);
  expect(await status()).toBe(200);

  await folder.write('site/dsc-console.yaml', 'formatVersion: 1\nnodes: { web01: {} }\n');
  expect(await status()).toBe(401);
  expect((await server.call('POST', '/api/v1/nodes', { body: { id: 'web02' } })).status).toBe(201);
  expect(await status()).toBe(401);
  await folder.write('site/dsc-console.yaml', whole);
  expect(await status()).toBe(401);
  expect((await server.stop()).stderr).toContain("no node 'web02'");
});

test('foreign Host and Origin headers are refused, and so is a body past the limit', async ({ server }) => {
  const statusWith = async (headers) => (await server.call('GET', '/api/v1/nodes', { headers })).status;
  expect(await statusWith({ host: 'rebound.example' })).toBe(403);
  expect(await statusWith({ origin: 'https://page.example' })).toBe(403);
  expect(await statusWith({ origin: server.url })).toBe(200);
  const large = await server.call('POST', '/api/v1/reports', { headers: { 'content-length': String(2 ** 30) } });
  expect(large).toMatchObject({ status: 413, body: { error: { message: expect.stringContaining('32 MiB') } } });
});

test("this machine's resources are listed, read, previewed, set, tested and removed", async ({ server, folder }) => {
  const path = folder.path('etc', 'motd');
  const instance = `/providers/DscConsole/File/${encodeURIComponent(path)}`;
  const body = { content: 'hello' };
  expect((await server.call('PUT', `${instance}?whatIf=true`, { body })).body.afterState.content).toBe('hello');
  expect((await server.call('GET', instance)).status).toBe(404);
  await server.call('PUT', instance, { body });
  expect(await folder.read('etc/motd')).toBe('hello');
  expect(
    (await server.call('POST', `${instance}/test`, { body: { content: 'other' } })).body.differingProperties,
  ).toEqual(['content']);
  const filter = encodeURIComponent(JSON.stringify({ path: folder.path('etc') }));
  expect((await server.call('GET', `/providers/DscConsole/File?filter=${filter}`)).body).toMatchObject([{ path }]);
  expect((await server.call('PUT', instance, { body: { path: 'elsewhere' } })).status).toBe(400);
  expect((await server.call('PUT', instance, { body: { contnet: '' } })).status).toBe(400);
  await server.call('DELETE', instance);
  expect(existsSync(path)).toBe(false);
});

test('resources are not served unless allowed, nor a network without TLS, and a taken port is named', async ({
  server,
  folder,
}) => {
  const plain = await serve(folder);
  expect((await plain.call('GET', '/providers/Microsoft/OSInfo')).status).toBe(404);
  await plain.stop();
  const start = (...args) => cli(folder, ['serve', '--workspace', 'site', ...args]);
  expect(await start('--host', '127.0.0.1')).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining("'--cert' and '--key'"),
  });
  expect(await start('--port', new URL(server.url).port)).toMatchObject({
    exitCode: 9,
    stderr: expect.stringContaining('EADDRINUSE'),
  });
});
