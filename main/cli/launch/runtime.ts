import { existsSync } from 'node:fs';
import { rename, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileFailure } from '#platform/file-failure';
import { storageFolders } from '#platform/folders';
import { makeFolder, makeTemporaryFolder } from '#platform/make-folder';
import { failure, messageOf } from '#shared/problem/failure';
import { fallbackRuntime } from './fallback-runtime';
import { officialRuntime } from './official-runtime';
import type { Runtime } from './runtime-archive';

const RETRY_AFTER_MS = 24 * 60 * 60 * 1000;

export interface RuntimeOptions {
  /** The value of DSC_CONSOLE_RUNTIME: `official` or `fallback` allows only that runtime. */
  readonly choice: string | undefined;
  readonly cache: string;
  readonly official: Runtime;
  /** Absent on platforms that have no fallback runtime. */
  readonly fallback: Runtime | undefined;
  readonly announce: (line: string) => void;
}

const defaultOptions = (): RuntimeOptions => ({
  choice: process.env.DSC_CONSOLE_RUNTIME,
  cache: join(storageFolders(process.env).cache, 'runtimes'),
  official: officialRuntime(),
  fallback: process.platform === 'linux' && process.arch === 'x64' ? fallbackRuntime : undefined,
  announce: (line) => console.error(line),
});

/** Installs a runtime into the cache with an atomic rename, so several processes may fetch it at once. */
async function install(runtime: Runtime, { cache, announce }: RuntimeOptions): Promise<string> {
  const folder = join(cache, runtime.id);
  const executable = join(folder, runtime.executable);
  if (existsSync(folder)) {
    if (existsSync(executable)) return executable;
    await rm(folder, { recursive: true, force: true });
  }

  announce(`Fetching ${runtime.title} into ${folder}…`);
  await makeFolder(cache).catch((error: unknown) => {
    throw fileFailure('write to', cache, error);
  });
  const scratch = await makeTemporaryFolder('fetching-', cache);
  try {
    await rename(await runtime.fetch(scratch), folder);
  } catch (error) {
    if (!existsSync(executable)) throw error;
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
  return executable;
}

function installFallback(reason: string, options: RuntimeOptions): Promise<string> {
  if (!options.fallback) throw failure('argument', 'The fallback runtime exists only for Linux on x64.');
  options.announce(`Using ${options.fallback.title}, which is for development and tests only, as ${reason}`);
  return install(options.fallback, options);
}

async function installOfficialOrFallback(options: RuntimeOptions): Promise<string> {
  // A host that cannot reach the download should not wait for it to fail at every start.
  const lastFailure = join(options.cache, `${options.official.id}.failed`);
  const failedAt = (await stat(lastFailure).catch(() => undefined))?.mtimeMs ?? 0;
  if (Date.now() - failedAt < RETRY_AFTER_MS && !existsSync(join(options.cache, options.official.id))) {
    return installFallback('the official download failed lately. DSC_CONSOLE_RUNTIME=official tries again.', options);
  }
  try {
    return await install(options.official, options);
  } catch (error) {
    // If the cache cannot be written, the download is not at fault and the fallback would fail alike.
    await writeFile(lastFailure, '').catch(() => {
      throw error;
    });
    return installFallback(`the official download failed: ${messageOf(error)}`, options);
  }
}

/** Returns the path of an Electron executable, which is fetched into the user's cache on first use. */
export async function ensureRuntime(options: RuntimeOptions = defaultOptions()): Promise<string> {
  switch (options.choice ?? '') {
    case '':
      return options.fallback ? installOfficialOrFallback(options) : install(options.official, options);
    case 'official':
      return install(options.official, options);
    case 'fallback':
      return installFallback('DSC_CONSOLE_RUNTIME asks for it.', options);
    default:
      throw failure('argument', `DSC_CONSOLE_RUNTIME is '${options.choice ?? ''}', which names no runtime.`, {
        hint: "Set it to 'official' or 'fallback', or leave it unset.",
      });
  }
}
