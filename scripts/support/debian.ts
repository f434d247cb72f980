import { spawnSync } from 'node:child_process';
import { existsSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { failure } from '#shared/problem/failure';

const SERVICE_POLICY = '/usr/sbin/policy-rc.d';

/** The names of all installed packages and of what they provide, or nothing where there is no dpkg. */
function listInstalledPackages(): Set<string> | undefined {
  const format = '${db:Status-Status} ${Package} ${Provides}\n';
  const { status, stdout } = spawnSync('dpkg-query', ['--show', '--showformat', format], { encoding: 'utf8' });
  if (status !== 0) return undefined;
  const lines = stdout.split('\n').filter((line) => line.startsWith('installed '));
  return new Set(lines.flatMap((line) => line.split(/[\s,]+/)));
}

/** Debian 13 and Ubuntu 24.04 renamed many libraries. */
const resolvePackageName = (name: string): string =>
  name.startsWith('lib') && spawnSync('apt-cache', ['show', `${name}t64`]).status === 0 ? `${name}t64` : name;

const installArguments = (names: readonly string[]): string[] => [
  'install',
  '--yes',
  '--no-install-recommends',
  ...names.map(resolvePackageName),
];

function aptGet(args: readonly string[]): void {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  const { status } = spawnSync('apt-get', ['-qq', '-o', 'DPkg::Lock::Timeout=300', ...args], { env, stdio: 'inherit' });
  if (status !== 0) throw failure('failed', `'apt-get ${args.join(' ')}' failed.`);
}

/** A package starts its services as it is installed, unless policy-rc.d exits with 101. */
function withoutStartingServices(install: () => void): void {
  const backup = `${SERVICE_POLICY}.before-dsc-console`;
  // Ctrl+C then ends only apt-get, and the policy is still put back.
  const ignore = (): void => undefined;
  process.on('SIGINT', ignore);
  if (existsSync(SERVICE_POLICY) && !existsSync(backup)) renameSync(SERVICE_POLICY, backup);
  try {
    writeFileSync(SERVICE_POLICY, '#!/bin/sh\nexit 101\n', { mode: 0o755 });
    install();
  } finally {
    if (existsSync(backup)) renameSync(backup, SERVICE_POLICY);
    else rmSync(SERVICE_POLICY, { force: true });
    process.off('SIGINT', ignore);
  }
}

/** As root on Debian or a relative of it, installs what is missing. For anyone else, fails with the command to run. */
export function ensureDebianPackages(names: readonly string[]): void {
  if (process.platform !== 'linux') return;
  const installed = listInstalledPackages();
  if (!installed) {
    console.error(`This is not Debian, so it is up to you to install what matches these: ${names.join(' ')}`);
    return;
  }
  const missing = names.filter((name) => !installed.has(name));
  if (missing.length === 0) return;
  if (process.getuid?.() !== 0) {
    const command = `sudo apt-get update && sudo apt-get ${installArguments(missing).join(' ')}`;
    throw failure('failed', `Some system packages are missing. Install them, then try again:\n\n  ${command}\n`);
  }
  console.error(`Installing missing Debian packages: ${missing.join(' ')}`);
  aptGet(['update']);
  withoutStartingServices(() => aptGet(installArguments(missing)));
}
