import { join } from 'node:path';
import electronChecksums from 'electron/checksums.json' with { type: 'json' };
import electronPackage from 'electron/package.json' with { type: 'json' };
import { failure, messageOf } from '#shared/problem/failure';
import { verifyAndUnzip, type Runtime } from './runtime-archive';

const EXECUTABLES: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'Electron.app/Contents/MacOS/Electron',
  win32: 'electron.exe',
};

const { version } = electronPackage;
const arch = process.arch === 'arm' ? 'armv7l' : process.arch;

/** Downloads Electron's zip into `scratch`, and returns its path. `@electron/get` reads ELECTRON_MIRROR itself. */
async function download(scratch: string): Promise<string> {
  const { downloadArtifact, ElectronDownloadCacheMode, initializeProxy } = await import('@electron/get');
  // Sends this process's HTTP requests through HTTPS_PROXY or HTTP_PROXY, except to the hosts in NO_PROXY.
  initializeProxy();
  // Without both this and `quiet`, a timer for a progress bar keeps the process alive for 30 s after a failure.
  process.env.ELECTRON_GET_NO_PROGRESS = '1';
  const mirror = process.env.ELECTRON_MIRROR;
  // The package appends the version to the mirror's address without a separator.
  if (mirror && !mirror.endsWith('/')) process.env.ELECTRON_MIRROR = `${mirror}/`;
  try {
    return await downloadArtifact({
      artifactName: 'electron',
      version,
      platform: process.platform,
      arch,
      tempDirectory: scratch,
      // The unpacked runtime is cached, so the zip need not be.
      cacheMode: ElectronDownloadCacheMode.Bypass,
      // The caller verifies the zip against a pinned checksum. By default the package would ask the mirror for one.
      unsafelyDisableChecksums: true,
      downloadOptions: { quiet: true },
    });
  } catch (error) {
    throw failure('failed', `Electron ${version} could not be fetched (${messageOf(error)}).`, {
      hint: "ELECTRON_MIRROR can name a mirror of Electron's releases, and HTTPS_PROXY a proxy.",
    });
  }
}

/** The release that the `electron` package names, verified against the checksums in that package. */
export function officialRuntime(checksums: Readonly<Record<string, string>> = electronChecksums): Runtime {
  const id = `electron-v${version}-${process.platform}-${arch}`;
  return {
    id,
    title: `Electron ${version}`,
    executable: EXECUTABLES[process.platform] ?? 'electron',
    async fetch(scratch) {
      const sha256 = checksums[`${id}.zip`];
      if (!sha256) throw failure('failed', `Electron has no build for ${process.platform} on ${process.arch}.`);
      const folder = join(scratch, id);
      await verifyAndUnzip(await download(scratch), sha256, folder);
      return folder;
    },
  };
}
