import { expect } from 'vitest';
import { cli } from '#testing/cli';
import type { Folder } from '#testing/folder';
import { filesHolding } from '#testing/leaks';
import { MARK, WAYS, writeSecretSite } from '#testing/secret-site';
import { test } from '#testing/test';

async function prepare(folder: Folder, round: string, fail = false) {
  const { env, secret, values: given } = await writeSecretSite(folder, round, fail);
  const stdin = JSON.stringify({ file: given.file, object: given.object });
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
