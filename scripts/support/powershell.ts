import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isWindows } from '#platform/environment';
import { findExecutable } from '#platform/find-executable';
import { failure } from '#shared/problem/failure';
import { inProject } from './project';

const VERSION = '7.6.10';
const INSTALLED = inProject('out', `powershell-${VERSION}`);

/** Has the folder of `pwsh`, for the tests and benchmarks that need it. */
const POWERSHELL_FOLDER = 'DSC_TEST_POWERSHELL';

function installWithDotnet(dotnet: string): void {
  console.error(`Installing PowerShell ${VERSION} into out/ for the tests.`);
  mkdirSync(dirname(INSTALLED), { recursive: true });
  const download = mkdtempSync(join(dirname(INSTALLED), 'download-'));
  try {
    const args = ['tool', 'install', 'PowerShell', '--version', VERSION, '--tool-path', download];
    const env = { ...process.env, DOTNET_CLI_TELEMETRY_OPTOUT: '1', DOTNET_NOLOGO: '1' };
    const { status } = spawnSync(dotnet, args, { env, stdio: ['ignore', process.stderr, 'inherit'] });
    if (status !== 0) throw failure('failed', `'dotnet ${args.join(' ')}' failed.`);
    renameSync(download, INSTALLED);
  } finally {
    rmSync(download, { recursive: true, force: true });
  }
}

/** Takes the PowerShell on PATH, or installs one with .NET. Says whether there is one. In CI there must be. */
export async function ensurePowerShell(): Promise<boolean> {
  const context = { env: process.env, cwd: process.cwd() };
  const [pwsh, dotnet] = [await findExecutable('pwsh', context), await findExecutable('dotnet', context)];
  const hasOwn = (): boolean => existsSync(join(INSTALLED, isWindows ? 'pwsh.exe' : 'pwsh'));
  if (pwsh === undefined && dotnet !== undefined && !hasOwn()) installWithDotnet(dotnet);
  if (pwsh !== undefined || hasOwn()) {
    process.env[POWERSHELL_FOLDER] = pwsh === undefined ? INSTALLED : dirname(pwsh);
    return true;
  }
  const cause = "There is no 'pwsh' on PATH, and no 'dotnet' to install it with.";
  if (process.env.CI) throw failure('failed', cause);
  console.error(`${cause} What needs PowerShell is skipped.`);
  return false;
}
