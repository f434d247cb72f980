import { existsSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import { expect } from 'vitest';
import { cli } from '#testing/cli';
import { documentText, echo, file } from '#testing/run';
import { test as base } from '#testing/test';

const test = base.extend({
  /** Connects the SDK's client to the command, over a pair of pipes. */
  connect: async ({ folder }, use) => {
    const [toServer, fromServer] = [new PassThrough(), new PassThrough()];
    let served;
    await use(async (...args) => {
      served = cli(folder, args, { stdin: toServer, stdout: fromServer });
      const client = new Client({ name: 'test', version: '1.0.0' });
      await client.connect(new StdioServerTransport(fromServer, toServer));
      const call = async (name, input = {}) => (await client.callTool({ name, arguments: input })).structuredContent;
      return { client, call };
    });
    toServer.end();
    expect((await served).exitCode).toBe(0);
  },
});

const motd = (operation, more = {}) => ({
  operation,
  resource_type: 'DscConsole/File',
  properties_json: JSON.stringify({ path: 'motd', content: 'hello' }),
  ...more,
});

test('the tools are listed with their arguments, and say which can change the machine', async ({ connect }) => {
  const { tools } = await (await connect('mcp')).client.listTools();
  expect(tools).toHaveLength(9);
  expect(tools.filter(({ annotations }) => !annotations.readOnlyHint).map(({ name }) => name)).toEqual([
    'invoke_dsc_resource',
    'invoke_dsc_config',
  ]);
  expect(tools.find(({ name }) => name === 'invoke_dsc_config').inputSchema.required).toEqual([
    'operation',
    'configuration',
  ]);
});

test('a resource is found, described, previewed, set and then left alone', async ({ connect, folder }) => {
  const { call } = await connect('server');
  expect((await call('list_dsc_resources')).resources).toContainEqual(
    expect.objectContaining({ type: 'DscConsole/File', requireAdapter: null }),
  );
  expect(await call('show_dsc_resource', { type: 'dscconsole/file' })).toMatchObject({
    type: 'DscConsole/File',
    schema: { required: ['path'] },
  });
  expect((await call('invoke_dsc_resource', motd('set', { what_if: true }))).result.afterState.content).toBe('hello');
  expect(existsSync(folder.path('motd'))).toBe(false);
  await call('invoke_dsc_resource', motd('set'));
  expect(await folder.read('motd')).toBe('hello');
  expect((await call('invoke_dsc_resource', motd('test'))).result.inDesiredState).toBe(true);
});

test('a document runs with its parameters, and its secrets stay masked', async ({ connect }) => {
  const { call } = await connect('server');
  const configuration = documentText({
    parameters: { token: { type: 'secureString' } },
    resources: [echo('a', "[parameters('token')]")],
  });
  const run = (operation) => call('invoke_dsc_config', { operation, configuration, parameters: 'token: hunter2' });
  expect((await run('get')).result.results[0].result.actualState).toEqual({ output: '<secureValue>' });
  expect((await run('export')).result.result.resources[0].properties).toEqual({ output: '<secureValue>' });
});

test('lint gives the problems of a document with their lines', async ({ connect }) => {
  const { call } = await connect('server');
  const { diagnostics } = await call('lint_dsc_config', {
    configuration: documentText({ resources: [echo('a', '[toUper(1)]')] }),
  });
  expect(diagnostics).toMatchObject([{ severity: 'error', code: 'unknown-function', line: 6 }]);
});

test('functions, expressions and schemas are served', async ({ connect }) => {
  const { client, call } = await connect('server');
  expect(
    (await call('list_dsc_functions', { function_filter: 'to*', category_filter: ['String'] })).functions,
  ).toHaveLength(2);
  expect(await call('invoke_dsc_function', { function: 'add', parameters: [40, 2] })).toEqual({ result: 42 });
  expect((await call('show_dsc_schema', { type: 'ResourceManifest' })).schema.properties).toHaveProperty('exitCodes');
  const { content } = await client.callTool({
    name: 'invoke_dsc_expression',
    arguments: { expression: '[add(9223372036854775806, 1)]' },
  });
  expect(content[0].text).toBe('{"result":9223372036854775807}');
});

test('a failure is a protocol error that names its cause, and the server goes on', async ({ connect, folder }) => {
  const { call } = await connect('server');
  await expect(call('show_dsc_resource', { type: 'DscConsole/Fiel' })).rejects.toThrow(
    "Did you mean 'DscConsole/File'?",
  );
  await expect(call('list_dsc_resources', { adapter: 'DscConsole/File' })).rejects.toThrow('not an adapter');
  await expect(call('invoke_dsc_resource', motd('set', { whatIf: true }))).rejects.toThrow("Did you mean 'what_if'?");
  expect(existsSync(folder.path('motd'))).toBe(false);
});

test('a read-only server previews a change and refuses to make it', async ({ connect, folder }) => {
  const { call } = await connect('server', '--read-only');
  const set = { operation: 'set', configuration: documentText({ resources: [file('motd', 'hello')] }) };
  await expect(call('invoke_dsc_config', set)).rejects.toThrow('read-only');
  await expect(call('invoke_dsc_resource', motd('set'))).rejects.toThrow('read-only');
  await expect(call('invoke_dsc_resource', motd('delete'))).rejects.toThrow('read-only');
  expect((await call('invoke_dsc_config', { ...set, what_if: true })).result.executionInformation.executionType).toBe(
    'whatIf',
  );
  expect(existsSync(folder.path('motd'))).toBe(false);
});
