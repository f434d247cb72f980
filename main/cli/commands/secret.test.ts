import { PassThrough } from 'node:stream';
import { expect } from 'vitest';
import { cli } from '#testing/cli';
import type { Folder } from '#testing/folder';
import { test } from '#testing/test';
import { promptHidden } from './secret';

const env = {
  DSC_SECRET_db: 'marker-1',
  DSC_SECRET_API_KEY: 'marker-2',
  DSC_SECRET_unset: '',
  DSC_CONSOLE_TOKEN: 'marker-3',
};

function echo(folder: Folder, expression: string, showSecrets = true) {
  const document = {
    $schema: 'https://aka.ms/dsc/schemas/v3/bundled/config/document.json',
    resources: [
      { name: 'echo', type: 'Microsoft.DSC.Debug/Echo', properties: { output: `[${expression}]`, showSecrets } },
    ],
  };
  return cli(folder, ['config', 'get', '-i', JSON.stringify(document)], { env });
}

test.for([
  ["secret('db')", 'marker-1'],
  ["secret('db', 'env')", 'marker-1'],
  ["secret('db', '', 'DscConsole/EnvironmentSecrets')", 'marker-1'],
  ["secret('api-key')", 'marker-2'],
])(
  '%s is found in the environment, with no word about the missing keychain',
  async ([call = '', value = ''], { folder }) => {
    expect(await echo(folder, call)).toMatchObject({ stdout: expect.stringContaining(value) as string, stderr: '' });
  },
);

test.for(["secret('db', 'keychain')", "secret('db', 'other')", "secret('unset')"])(
  '%s is not found',
  async (call, { folder }) => {
    expect(await echo(folder, call)).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining('was not found') as string,
    });
  },
);

test.for(['DSC_SECRET_db', 'DSC_CONSOLE_TOKEN'])('envvar() gives %s as a secret', async (name, { folder }) => {
  expect((await echo(folder, `envvar('${name}')`, false)).stdout).toContain('"output":"<secureValue>"');
});

test('with no keychain, storing is refused with the reason', async ({ folder }) => {
  const { exitCode, stderr } = await cli(folder, ['secret', 'set', 'db'], { stdin: 'marker' });
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining('There is no keychain')]);
});

test('with no keychain, removing says where else the secret may be', async ({ folder }) => {
  const { exitCode, stderr } = await cli(folder, ['secret', 'remove', 'db']);
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining('unset the variable')]);
});

test('the list has names and no values', async ({ folder }) => {
  const { stdout } = await cli(folder, ['secret', 'list'], { env });
  expect(stdout).toBe('{"name":"API_KEY","vault":"env"}\n{"name":"db","vault":"env"}\n');
});

test('the prompt shows nothing of what is typed, and Ctrl+C ends it', async () => {
  const [stdin, stderr] = [new PassThrough(), new PassThrough()];
  const ask = (typed: string) => {
    const answer = promptHidden('Value: ', {
      stdin: () => stdin,
      stderr,
      signal: new AbortController().signal,
    });
    stdin.write(typed);
    return answer;
  };
  expect(await ask('markex\x7fr\r')).toBe('marker');
  await expect(ask('mar\x03')).rejects.toThrow('nothing was stored');
  expect(String(stderr.read())).toBe('Value: \nValue: \n');
});
