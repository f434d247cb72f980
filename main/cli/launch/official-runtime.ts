import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import checksums from 'electron/checksums.json' with { type: 'json' };
import electronPackage from 'electron/package.json' with { type: 'json' };
import { failure, messageOf } from '#shared/problem/failure';
import { verifyAndUnzip, type Runtime } from './runtime-archive';

const RELEASES = 'https://github.com/electron/electron/releases/download/';

const EXECUTABLES: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'Electron.app/Contents/MacOS/Electron',
  win32: 'electron.exe',
};

const SHA256: Readonly<Record<string, string>> = checksums;

async function download(url: string, path: string): Promise<void> {
  try {
    const response = await fetch(url);
    if (!response.ok || !response.body) throw new Error(`HTTP status ${response.status}`);
    await writeFile(path, response.body);
  } catch (error) {
    const cause = error instanceof Error ? (error.cause ?? error) : error;
    throw failure('failed', `${url} could not be fetched (${messageOf(cause)}).`, {
      hint: "ELECTRON_MIRROR can name a mirror of Electron's releases.",
    });
  }
}

/** The release that the `electron` package stands for, checked against the checksums in that package. */
export function officialRuntime(mirror = RELEASES): Runtime {
  const { version } = electronPackage;
  const id = `electron-v${version}-${process.platform}-${process.arch === 'arm' ? 'armv7l' : process.arch}`;
  return {
    id,
    title: `Electron ${version}`,
    executable: EXECUTABLES[process.platform] ?? 'electron',
    async fetch(scratch) {
      const sha256 = SHA256[`${id}.zip`];
      if (!sha256) throw failure('failed', `Electron has no build for ${process.platform} on ${process.arch}.`);
      const zip = join(scratch, `${id}.zip`);
      const folder = join(scratch, id);
      await download(`${mirror.replace(/\/$/, '')}/v${version}/${id}.zip`, zip);
      await verifyAndUnzip(zip, sha256, folder);
      return folder;
    },
  };
}
