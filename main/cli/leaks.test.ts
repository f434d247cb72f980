import { expect } from 'vitest';
import { cli } from '#testing/cli';
import type { Folder } from '#testing/folder';
import { filesHolding } from '#testing/leaks';
import { test } from '#testing/test';

const MARK = 'marker-';
const MANIFEST = 'https://aka.ms/dsc/schemas/v3/bundled/resource/manifest.json';

/** Each way to pass a secret, and the expression that reads it. */
const WAYS = {
  inline: "parameters('inline')",
  file: "parameters('file')",
  layer: "parameters('layer')",
  default: "parameters('default')",
  object: "parameters('object').key",
  vault: "secret('vault', 'env')",
  extension: "secret('extension', '', 'Test/Vault')",
  variable: "envvar('DSC_SECRET_variable')",
  token: "envvar('DSC_CONSOLE_TOKEN')",
};

/** As careless as a resource can be: it repeats its input in its state, its messages and its failure. */
const CHATTY = `#!/bin/sh
input=$(cat)
env > "$HOME/machine/environment"
printf '%s\\n' "given $input" >&2
case "$input" in *'"fail":true'*) exit 3 ;; esac
printf '%s\\n' "$input"
`;

const documentFor = (round: string, fail: boolean) => ({
  $schema: 'https://aka.ms/dsc/schemas/v3/bundled/config/document.json',
  parameters: {
    inline: { type: 'secureString' },
    file: { type: 'secureString' },
    layer: { type: 'secureString' },
    default: { type: 'secureString', defaultValue: `${MARK}default-${round}` },
    object: { type: 'secureObject' },
  },
  resources: [
    ...Object.entries(WAYS).map(([name, read]) => ({
      name,
      type: 'DscConsole/File',
      properties: { path: `~/machine/${name}`, content: `[concat('password=', ${read})]` },
    })),
    {
      name: 'chatty',
      type: 'Test/Chatty',
      properties: { password: `${MARK}sensitive-${round}`, note: `[concat(${Object.values(WAYS).join(', ')})]`, fail },
    },
  ],
  outputs: { all: { type: 'string', value: `[toUpper(${WAYS.inline})]` } },
});

/** Every secret is new in each round, so that the second one rotates what the first has set. */
async function prepare(folder: Folder, round: string, fail = false) {
  const secret = (way: string): string => `${MARK}${way}-${round}`;
  const operation = { executable: await folder.write('chatty', CHATTY), input: 'stdin' };
  const properties = {
    password: { type: 'string', 'x-sensitive': true },
    note: { type: 'string' },
    fail: { type: 'boolean' },
  };
  const files = {
    'chatty.dsc.resource.json': {
      $schema: MANIFEST,
      type: 'Test/Chatty',
      version: '1.0.0',
      get: operation,
      set: operation,
      schema: { embedded: { properties } },
    },
    'vault.dsc.extension.json': {
      $schema: MANIFEST,
      type: 'Test/Vault',
      version: '1.0.0',
      secret: {
        executable: await folder.write(
          'vault',
          `#!/bin/sh\ncase "$2" in extension) echo ${secret('extension')} ;; esac`,
        ),
        args: [{ nameArg: '-n' }],
      },
    },
    'site/web.dsc.json': documentFor(round, fail),
    'site/dsc-console.yaml': { formatVersion: 1, nodes: { web01: {} } },
    'site/Node/web01/parameters.json': { layer: secret('layer') },
  };
  for (const [name, data] of Object.entries(files)) await folder.write(name, JSON.stringify(data, null, 2));
  await folder.write('machine/environment', '');

  const env = {
    DSC_CONSOLE_HOME: folder.path('stored'),
    DSC_SECRET_vault: secret('vault'),
    DSC_SECRET_variable: secret('variable'),
    DSC_CONSOLE_TOKEN: secret('token'),
  };
  const stdin = JSON.stringify({ file: secret('file'), object: { key: secret('object') } });
  const dsc = async (line: string, exitCode = 0) => {
    const values = ['--node', 'web01', '--parameters-file', '-', '-p', `inline: ${secret('inline')}`];
    const args = line.split(' ').flatMap((word) => (word === 'VALUES' ? [...values, '-f', 'site/web.dsc.json'] : word));
    const result = await cli(folder, ['-l', 'trace', '--progress-format', 'json', ...args], { env, stdin });
    expect(result.exitCode, `${line}\n${result.stderr.slice(-600)}`).toBe(exitCode);
    expect((result.stdout + result.stderr).toLowerCase(), line).not.toContain(MARK);
  };
  return { dsc, secret };
}

test(
  'a secret, however it is passed, reaches the machine and no output or stored file',
  { timeout: 120_000 },
  async ({ folder }) => {
    await (await prepare(folder, 'old')).dsc('config set VALUES');

    const { dsc, secret } = await prepare(folder, 'new');
    for (const line of [
      'get',
      'test',
      'test -o diff',
      'set --what-if',
      'set --what-if -o diff',
      'validate',
      'lint -o text',
      'graph',
      'set',
    ]) {
      await dsc(`config ${line} VALUES`);
    }
    for (const way of Object.keys(WAYS)) expect(await folder.read(`machine/${way}`)).toBe(`password=${secret(way)}`);
    expect(await folder.read('machine/environment')).toMatch(/^HOME=/m);
    expect(await folder.read('machine/environment')).not.toContain(MARK);

    for (const format of ['json', 'diff', 'html', 'junit']) await dsc(`history show latest -o ${format}`);
    for (const line of ['history list', 'history revert latest', 'secret list', 'scope resolve VALUES'])
      await dsc(line);
    for (const line of ['check -o text', 'schema']) await dsc(`scope ${line} -f site/web.dsc.json`);

    await (await prepare(folder, 'failing', true)).dsc('config set VALUES', 2);
    await dsc('history show latest');
    expect(await filesHolding(folder.path('stored'), 'Test/Chatty')).not.toEqual([]);
    expect(await filesHolding(folder.path('stored'), MARK)).toEqual([]);
  },
);
