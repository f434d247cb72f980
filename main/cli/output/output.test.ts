import { Writable } from 'node:stream';
import { stripVTControlCharacters } from 'node:util';
import stringWidth from 'string-width';
import { expect } from 'vitest';
import { cli } from '#testing/cli';
import { manifest, shell, writeJson } from '#testing/manifests';
import { documentText, echo, file } from '#testing/run';
import { test } from '#testing/test';

const ECHO = ['resource', 'get', '-r', 'Microsoft.DSC.Debug/Echo', '-i', 'output: [1, "two\\nlines", null]'];
const MISSPELT = '$schema: x\nresources:\n  - name: a\n    type: A/B\n    propertes: {}\n';
const withoutTimes = (text: string) => text.replace(/^\d{4}-[\d-]+T[\d:.]+Z /gm, '');

const failingWith = (code: string) =>
  new Writable({ write: (_text, _encoding, done) => done(Object.assign(new Error(code), { code })) });

test('a terminal gets YAML in colour, and the same text under NO_COLOR', async ({ folder }) => {
  const yaml = (await cli(folder, [...ECHO, '-o', 'yaml'])).stdout;
  const coloured = (await cli(folder, ECHO, { columns: 80 })).stdout;
  expect(coloured).not.toBe(yaml);
  expect(stripVTControlCharacters(coloured)).toBe(yaml);
  expect((await cli(folder, ECHO, { columns: 80, env: { NO_COLOR: '1' } })).stdout).toBe(yaml);
});

test('a table is cut to the terminal, wide characters included, unless that is declined', async ({ folder }) => {
  const description = '設定'.repeat(40);
  await writeJson(folder, 'a.dsc.resource.json', manifest('Test/Thing', { description }));
  const { stdout } = await cli(folder, ['resource', 'list', 'Test/*'], { columns: 90 });
  expect(Math.max(...stdout.split('\n').map((line) => stringWidth(line)))).toBe(90);
  expect(stdout).toContain('設定…');
  const whole = await cli(folder, ['resource', 'list', 'Test/*', '-o', 'table-no-truncate'], { columns: 90 });
  expect(whole.stdout).toContain(description);
});

test('an error gives the place, the cause, the source line and the likely spelling', async ({ folder }) => {
  await folder.write('web.yaml', MISSPELT);
  expect(withoutTimes((await cli(folder, ['config', 'get', '-f', 'web.yaml'])).stderr)).toBe(
    `ERROR web.yaml:5:5: The key 'propertes' is not known in resources[0].
  5 |     propertes: {}
    |     ^^^^^^^^^
  hint: Did you mean 'properties'?
`,
  );
});

test('a document on one line is not quoted in an error, as all of it would be', async ({ folder }) => {
  const { stderr } = await cli(folder, ['config', 'get', '-i', '{"$schema": "x", "oops": "walnut", "resources": []}']);
  expect(stderr).toContain('<input>:1:18');
  expect(stderr).not.toContain('walnut');
});

test('the trace format comes from the settings unless it is given', async ({ folder }) => {
  await writeJson(folder, 'program/dsc.settings.json', {
    tracing: { level: 'WARN', format: 'Json', allowOverride: true },
  });
  const failing = ['config', 'get', '-i', MISSPELT];
  expect(JSON.parse((await cli(folder, failing)).stderr).fields.message).toMatch(/^<input>:5:5: .* Did you mean/);
  const plain = await cli(folder, ['-t', 'plaintext', ...failing], { columns: 80 });
  expect(withoutTimes(plain.stderr)).toMatch(/^ERROR <input>:5:5: /);
});

test('control characters from documents and resources never reach a terminal', async ({ folder }) => {
  const rude = 'a\u001b[2Jb\u009bc\rd\u202ee';
  const get = shell('printf "%s\\n" "$1" >&2; printf %s "$1"', JSON.stringify({ warn: rude }));
  await writeJson(
    folder,
    'a.dsc.resource.json',
    manifest('Test/Rude', { description: rude, get, schema: { embedded: {} } }),
  );
  const stdin = documentText({ resources: [{ name: rude, type: 'Test/Rude', properties: { warn: `${rude}\n` } }] });
  const calls = [
    ['resource', 'list', 'Test/*'],
    ['config', 'get', '-f', '-'],
    ['-t', 'json', '-p', 'json', 'config', 'get', '-f', '-', '-o', 'json'],
    ['-p', 'none', 'config', 'test', '-f', '-', '-o', 'diff'],
    ['config', 'get', '-i', `$schema: x\nresources: []\n"${rude.replace('\r', '')}": 1`],
  ];
  for (const args of calls) {
    const { stdout, stderr } = await cli(folder, args, { stdin, columns: 200, env: { TERM: 'dumb' } });
    expect(stdout + stderr, args.join(' ')).toContain('\\u009b');
    expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  }
});

test('a secret shows in no plan', async ({ folder }) => {
  const parameters = { token: { type: 'secureString' } };
  const stdin = documentText({ parameters, resources: [file('token', "[parameters('token')]")] });
  await folder.write('token', 'old-acorn');
  const { stdout } = await cli(folder, ['config', '-p', 'token: new-walnut', 'set', '-wf', '-', '-o', 'diff'], {
    stdin,
  });
  expect(stdout).toContain('~ content: "<secureValue>" → "<secureValue>"');
  expect(stdout).not.toMatch(/acorn|walnut/);
});

test('the bar is drawn on a terminal while a resource works, and then erased', async ({ folder }) => {
  const get = shell('until [ -e seen ]; do sleep 0.05; done; echo {}');
  await writeJson(folder, 'a.dsc.resource.json', manifest('Test/Slow', { get, schema: { embedded: {} } }));
  const stdin = documentText({ resources: [echo('a'), { name: 'slow', type: 'Test/Slow' }] });
  const onStderr = (text: string) => /1\/2 .* Get 'slow'/.test(text) && void folder.write('seen', '');
  const { exitCode, stderr } = await cli(folder, ['config', 'get', '-f', '-'], { stdin, columns: 80, onStderr });
  expect(exitCode).toBe(0);
  expect(stderr.endsWith('\r\u001b[2K')).toBe(true);
});

test('a client that stops reading does not cut short what the MCP server is doing for it', async ({ folder }) => {
  const request = (id, method, params) => `${JSON.stringify({ jsonrpc: '2.0', id, method, params })}\n`;
  const set = {
    operation: 'set',
    resource_type: 'DscConsole/File',
    properties_json: '{"path": "motd", "content": "hello"}',
  };
  const stdin = request(1, 'ping') + request(2, 'tools/call', { name: 'invoke_dsc_resource', arguments: set });
  const output = { stdout: failingWith('EPIPE') };
  expect(await cli(folder, ['server'], { stdin, ...output })).toMatchObject({ exitCode: 0, stderr: '' });
  expect(await folder.read('motd')).toBe('hello');
});

test('a reader that has gone is no failure, but a full disk is', async ({ folder }) => {
  expect(await cli(folder, ECHO, { stdout: failingWith('EPIPE') })).toMatchObject({ exitCode: 0, stderr: '' });
  const full = await cli(folder, ECHO, { stdout: failingWith('ENOSPC') });
  expect(full.exitCode).toBe(2);
  expect(full.stderr).toContain('The output cannot be written');
});
