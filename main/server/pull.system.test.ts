import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { cli } from '#testing/cli';
import { createToken, serve, writeWorkspace } from '#testing/server';
import { test } from '#testing/test';

const run = promisify(execFile);

test('agents, each a process of its own, pull over TLS and fill the grid', async ({ folder }) => {
  await writeWorkspace(folder);
  const [cert, key] = [folder.path('cert.pem'), folder.path('key.pem')];
  const subject = ['-subj', '/CN=dsc', '-addext', 'subjectAltName=IP:127.0.0.1'];
  await run('openssl', [
    'req',
    '-x509',
    '-newkey',
    'rsa:2048',
    '-nodes',
    '-days',
    '1',
    '-keyout',
    key,
    '-out',
    cert,
    ...subject,
  ]);
  const server = await serve(folder, '--host', '127.0.0.1', '--cert', cert, '--key', key);
  const agent = async (node, ...args) => {
    const tokenFile = await folder.write(`${node}.token`, `\ufeff${await createToken(folder, node)}\r\n`);
    const command = ['agent', '--server', server.url, '--node', node, '--token-file', tokenFile, '--once', ...args];
    return run(process.execPath, [resolve('bin/dsc-console.js'), ...command], {
      env: { PATH: process.env.PATH, HOME: folder.path('homes', node) },
    });
  };
  try {
    await expect(agent('web01')).rejects.toThrow('certificate');
    await Promise.all(['web01', 'web02'].map((node) => agent(node, '--ca', cert, '--remediate')));
    await folder.write('out/web02/motd', 'defaced');
    await agent('web02', '--ca', cert);
  } finally {
    await server.stop();
  }
  expect([existsSync(folder.path('out/web01/waf')), existsSync(folder.path('out/web02/waf'))]).toEqual([true, false]);
  const { stdout } = await cli(folder, ['fleet', 'report', '-f', 'site/web.dsc.yaml']);
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    { node: 'web01', state: 'matches' },
    { node: 'web02', state: 'differs' },
  ]);
});
