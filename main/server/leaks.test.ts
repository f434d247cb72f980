import { expect } from 'vitest';
import { cli } from '#testing/cli';
import { filesHolding } from '#testing/leaks';
import { MARK, writeSecretSite } from '#testing/secret-site';
import { serveWith } from '#testing/server';
import { test as base } from '#testing/test';

/** A resource repeats its secrets and then fails, so one run passes them through states, messages and a failure. */
const test = base.extend({
  site: async ({ folder }, use) => {
    const { env: own, secret, values } = await writeSecretSite(folder, 'new', true);
    await folder.write('site/Node/web01/parameters.json', JSON.stringify(values));
    await folder.write('machine/file', `password=${MARK}file-old`);
    const env = { ...own, DSC_TRACE_LEVEL: 'trace' };
    const said = [];
    const dsc = async (line, options = {}) => {
      const result = await cli(folder, line.split(' '), { env, ...options });
      said.push(result.stdout, result.stderr);
      return result;
    };
    await use({ env, values, said, dsc });

    for (const way of ['file', 'vault']) expect(await folder.read(`machine/${way}`)).toBe(`password=${secret(way)}`);
    expect(said.join()).toContain('given {"password":');
    expect(said.join().toLowerCase()).not.toContain(MARK);
    expect(await filesHolding(folder.path('stored'), 'Test/Chatty')).not.toEqual([]);
    expect(await filesHolding(folder.path('stored'), MARK)).toEqual([]);
  },
});

const SENSITIVE = { password: `${MARK}direct`, note: `also ${MARK}direct` };

test('a job brings a node its secrets, and none comes back or stays there', async ({ site: { env, dsc } }) => {
  const job = await dsc('fleet make-job -f site/web.dsc.json --node web01 --operation apply');
  const withoutVault = { ...env, DSC_SECRET_vault: undefined };
  expect((await dsc('fleet run-job', { stdin: job.stdout, env: withoutVault })).exitCode).toBe(2);
});

test('an agent gets its secrets, and no report, log or answer to the admin has one', async ({ site, folder }) => {
  const { env, said, dsc } = site;
  await folder.write('token', (await dsc('token create web01 --workspace site -o text')).stdout);
  const server = await serveWith(env, folder, '--allow-resources');
  const call = async (method, path, status, body) => {
    const answer = await server.call(method, path, { body });
    expect([path, answer.status]).toEqual([path, status]);
    said.push(JSON.stringify(answer.body));
    return answer.body;
  };

  await dsc(`agent --server ${server.url} --node web01 --token-file token --once --remediate`);
  const { items } = await call('GET', '/api/v1/reports', 200);
  expect(items).toHaveLength(3);
  for (const { id } of items) await call('GET', `/api/v1/reports/${id}`, 200);
  for (const format of ['json', 'diff', 'html']) await dsc(`fleet report -f site/web.dsc.json -o ${format}`);

  await call('GET', '/api/v1/nodes/web01/parameters', 200);
  const { files } = await call('GET', '/api/v1/nodes/web01/configuration', 200);
  expect(files).toHaveLength(2);
  said.push(...files.map(({ base64 }) => atob(base64)));

  await call('PUT', '/providers/Test/Chatty/%7B%7D', 200, SENSITIVE);
  await call('PUT', '/providers/Test/Chatty/%7B%7D', 500, { ...SENSITIVE, fail: true });
  said.push((await server.stop()).stderr);
});

test('no result, failure or message of an MCP tool has a secret', async ({ site: { values, dsc }, folder }) => {
  const configuration = (await folder.read('site/web.dsc.json')).replaceAll('parts/', 'site/parts/');
  const document = { configuration, parameters: JSON.stringify(values) };
  const chatty = (more) => ({
    operation: 'set',
    resource_type: 'Test/Chatty',
    properties_json: JSON.stringify({ ...SENSITIVE, ...more }),
  });
  const calls = [
    ['result', 'lint_dsc_config', document],
    ['result', 'invoke_dsc_resource', chatty()],
    ['result', 'invoke_dsc_expression', { expression: "[toUpper(secret('vault'))]" }],
    ['error', 'invoke_dsc_config', { operation: 'set', ...document }],
    ['error', 'invoke_dsc_config', { operation: 'get', configuration, parameters: `inline: *${MARK}typed` }],
    ['error', 'invoke_dsc_resource', chatty({ fail: true })],
    ['error', 'invoke_dsc_expression', { expression: "[int(secret('vault'))]" }],
  ];
  for (const [outcome, name, input] of calls) {
    const request = { jsonrpc: '2.0', id: 1, method: 'tools/call', params: { name, arguments: input } };
    expect(JSON.parse((await dsc('mcp', { stdin: `${JSON.stringify(request)}\n` })).stdout), name).toHaveProperty(
      outcome,
    );
  }
});
