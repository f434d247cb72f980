import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { cp, readdir, readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { promisify } from 'node:util';
import { expect, onTestFinished } from 'vitest';
import { test } from '#testing/test';
import { inProject, ROOT } from '../../../scripts/support/project';
import { officialRuntime } from './official-runtime';

// `@electron/get` reads the environment and patches Node's HTTP modules, so each download has a process of its own.
// Every address here is on loopback.

const { id, title } = officialRuntime();
const ZIP_PATH = `/v${title.replace('Electron ', '')}/${id}.zip`;

/** A mirror, or a proxy that answers in the mirror's place. It refuses to open a tunnel. */
async function listen(status, body = 'not Electron') {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(`GET ${request.url}`);
    response.writeHead(status, { connection: 'close' }).end(body);
  });
  server.on('connect', (request, socket) => {
    requests.push(`CONNECT ${request.url}`);
    socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const host = `127.0.0.1:${server.address().port}`;
  return { host, url: `http://${host}`, requests };
}

/** Has the built command line open the console. It must fail sooner than the progress timer of `@electron/get` ends. */
async function failToOpen(folder, variables) {
  await cp(inProject('out/cli/dsc-console.cjs'), folder.path('out/cli/dsc-console.cjs'));
  await folder.write('out/main/main.js', '');
  const env = { DSC_CONSOLE_HOME: folder.root, DSC_CONSOLE_RUNTIME: 'official', DISPLAY: 'unused', ...variables };
  const options = { env, cwd: folder.root, timeout: 25_000 };
  const error = await promisify(execFile)(process.execPath, ['out/cli/dsc-console.cjs'], options).catch((it) => it);
  expect(error.code).toBe(2);
  return error.stderr;
}

test('a download with the wrong checksum is refused, and leaves nothing behind', async ({ folder }) => {
  const mirror = await listen(200);
  expect(await failToOpen(folder, { ELECTRON_MIRROR: `${mirror.url}/` })).toContain('has the SHA-256');
  expect(mirror.requests).toEqual([`GET ${ZIP_PATH}`]);
  expect(await readdir(folder.path('cache', 'runtimes'))).toEqual([]);
});

test("a failed download gives its status, and a mirror's address needs no slash at its end", async ({ folder }) => {
  const mirror = await listen(404);
  expect(await failToOpen(folder, { ELECTRON_MIRROR: mirror.url })).toMatch(/could not be fetched \(.*404/);
  expect(mirror.requests).toEqual([`GET ${ZIP_PATH}`]);
});

test('the download goes through HTTP_PROXY, unless NO_PROXY names the host', async ({ folder }) => {
  const [mirror, proxy] = [await listen(200), await listen(200)];
  const variables = { ELECTRON_MIRROR: mirror.url, HTTP_PROXY: proxy.url };
  expect(await failToOpen(folder, variables)).toContain('has the SHA-256');
  expect([proxy.requests, mirror.requests]).toEqual([[`GET ${mirror.url}${ZIP_PATH}`], []]);

  await failToOpen(folder, { ...variables, NO_PROXY: '127.0.0.1' });
  expect([proxy.requests.length, mirror.requests.length]).toEqual([1, 1]);
});

test('a download over HTTPS asks https_proxy for a tunnel', async ({ folder }) => {
  const [mirror, proxy] = [await listen(200), await listen(200)];
  const stderr = await failToOpen(folder, { ELECTRON_MIRROR: `https://${mirror.host}`, https_proxy: proxy.url });
  expect(stderr).toContain('could not be fetched');
  expect(proxy.requests).toEqual([`CONNECT ${mirror.host}`]);
});

test('a download with the right checksum is unpacked', async ({ folder }) => {
  await folder.write('electron', 'the runtime');
  await promisify(execFile)('python3', ['-m', 'zipfile', '--create', 'runtime.zip', 'electron'], { cwd: folder.root });
  const zip = await readFile(folder.path('runtime.zip'));
  const checksums = { [`${id}.zip`]: createHash('sha256').update(zip).digest('hex') };
  const script = `
    import { officialRuntime } from '#main/cli/launch/official-runtime';
    await officialRuntime(${JSON.stringify(checksums)}).fetch(${JSON.stringify(folder.root)});`;
  const env = { PATH: process.env.PATH, ELECTRON_MIRROR: (await listen(200, zip)).url };
  const args = ['--import', 'tsx', '--input-type=module', '--eval', script];
  await promisify(execFile)(process.execPath, args, { env, cwd: ROOT });
  expect(await folder.read(`${id}/electron`)).toBe('the runtime');
});
