import { once } from 'node:events';
import { mkdir, readdir, readFile, utimes, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect } from 'vitest';
import { test as base } from '#testing/test';
import { officialRuntime } from './official-runtime';
import { ensureRuntime } from './runtime';

const tinyRuntime = (id) => ({
  id,
  title: id,
  executable: 'electron',
  async fetch(scratch) {
    await mkdir(join(scratch, id));
    await writeFile(join(scratch, id, 'electron'), id);
    return join(scratch, id);
  },
});

/** A user's cache, and a mirror on this machine that serves something other than Electron. */
const test = base.extend({
  host: async ({ folder }, use) => {
    const mirror = createServer((request, response) => {
      host.requests.push(request.url);
      response.writeHead(host.status, { connection: 'close' }).end('not Electron');
    });
    await once(mirror.listen(0, '127.0.0.1'), 'listening');
    const options = {
      cache: folder.path('cache'),
      official: officialRuntime(`http://127.0.0.1:${mirror.address().port}/`),
      fallback: tinyRuntime('fallback'),
      announce: (line) => host.lines.push(line),
    };
    const host = {
      status: 200,
      requests: [],
      lines: [],
      cached: async () => (await readdir(options.cache)).map((name) => join(options.cache, name)),
      runtime: async (more = {}) => readFile(await ensureRuntime({ ...options, ...more }), 'utf8'),
    };
    await use(host);
    mirror.close();
  },
});

test('the official runtime is preferred, and fetched only once', async ({ host }) => {
  const official = tinyRuntime('official');
  expect([await host.runtime({ official }), await host.runtime({ official })]).toEqual(['official', 'official']);
  expect(host.lines).toEqual([expect.stringContaining('Fetching official')]);
});

test('a download with the wrong checksum is refused, and leaves nothing behind', async ({ host }) => {
  await expect(host.runtime({ choice: 'official' })).rejects.toThrow('has the SHA-256');
  expect(host.requests).toEqual([expect.stringMatching(/^\/v([\d.]+)\/electron-v\1-\w+-\w+\.zip$/)]);
  expect(await host.cached()).toEqual([]);
});

test('a failed download falls back, says why, and is tried again only a day later', async ({ host }) => {
  host.status = 404;
  expect([await host.runtime(), await host.runtime()]).toEqual(['fallback', 'fallback']);
  expect(host.lines).toContainEqual(expect.stringMatching(/Using fallback.*HTTP status 404/));
  expect(host.requests).toHaveLength(1);

  const twoDaysAgo = new Date(Date.now() - 48 * 60 * 60 * 1000);
  for (const path of await host.cached()) await utimes(path, twoDaysAgo, twoDaysAgo);
  await host.runtime();
  expect(host.requests).toHaveLength(2);
});

test('where there is no fallback, a failed download is the error', async ({ host }) => {
  host.status = 503;
  await expect(host.runtime({ fallback: undefined })).rejects.toThrow('HTTP status 503');
});

test('asking for the fallback downloads nothing else, and several may ask at once', async ({ host }) => {
  const runtimes = await Promise.all([1, 2, 3].map(() => host.runtime({ choice: 'fallback' })));
  expect(runtimes).toEqual(['fallback', 'fallback', 'fallback']);
  expect(host.requests).toEqual([]);
  expect(await host.cached()).toHaveLength(1);
});

test('a choice that names no runtime is an error', async ({ host }) => {
  await expect(host.runtime({ choice: 'latest' })).rejects.toThrow("DSC_CONSOLE_RUNTIME is 'latest'");
});
