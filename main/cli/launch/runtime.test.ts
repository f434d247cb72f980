import { mkdir, readdir, readFile, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect } from 'vitest';
import { test as base } from '#testing/test';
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

/** A user's cache, and an official runtime whose download fails. */
const test = base.extend({
  host: async ({ folder }, use) => {
    const fetch = () => Promise.reject(new Error(`download ${++host.downloads} failed`));
    const options = {
      cache: folder.path('cache'),
      official: { ...tinyRuntime('official'), fetch },
      fallback: tinyRuntime('fallback'),
      announce: (line) => host.lines.push(line),
    };
    const host = {
      downloads: 0,
      lines: [],
      cached: async () => (await readdir(options.cache)).map((name) => join(options.cache, name)),
      runtime: async (more = {}) => readFile(await ensureRuntime({ ...options, ...more }), 'utf8'),
    };
    await use(host);
  },
});

test('the official runtime is preferred, and fetched only once', async ({ host }) => {
  const official = tinyRuntime('official');
  expect([await host.runtime({ official }), await host.runtime({ official })]).toEqual(['official', 'official']);
  expect(host.lines).toEqual([expect.stringContaining('Fetching official')]);
});

test('a failed download falls back, says why, and is tried again only a day later', async ({ host }) => {
  expect([await host.runtime(), await host.runtime()]).toEqual(['fallback', 'fallback']);
  expect(host.lines).toContainEqual(expect.stringMatching(/Using fallback.*download 1 failed/));
  expect(host.downloads).toBe(1);

  const twoDaysAgo = new Date(Date.now() - 48 * 60 * 60 * 1000);
  for (const path of await host.cached()) await utimes(path, twoDaysAgo, twoDaysAgo);
  await host.runtime();
  expect(host.downloads).toBe(2);
});

test('where there is no fallback, a failed download is the error', async ({ host }) => {
  await expect(host.runtime({ fallback: undefined })).rejects.toThrow('download 1 failed');
});

test('asking for the fallback downloads nothing else, and several may ask at once', async ({ host }) => {
  const runtimes = await Promise.all([1, 2, 3].map(() => host.runtime({ choice: 'fallback' })));
  expect(runtimes).toEqual(['fallback', 'fallback', 'fallback']);
  expect(host.downloads).toBe(0);
  expect(await host.cached()).toHaveLength(1);
});

test('a choice that names no runtime is an error', async ({ host }) => {
  await expect(host.runtime({ choice: 'latest' })).rejects.toThrow("DSC_CONSOLE_RUNTIME is 'latest'");
});
