import { writeFile } from 'node:fs/promises';
import { delimiter, dirname } from 'node:path';
import { isElevated } from '#platform/elevation';
import { withFileLock } from '#platform/files/file-lock';
import { makeFolder } from '#platform/make-folder';
import { attempt, refusal } from '#shared/problem/refusal';
import { lacksRightsToSystemFile, onlyOnLinux, systemFile } from '../disk/system-file';
import type { Host } from '../kit/built-in';
import { systemRootOf } from '../kit/system-root';
import { runTool } from '../kit/tool';

export const whyNoAccounts = onlyOnLinux('the accounts in /etc/passwd and /etc/group');

const DATABASES = ['/etc/passwd', '/etc/group'];

/**
 * Runs one of the programs that keep the account databases. Under a system root, root has it work in a chroot, where
 * it cannot see the running system at all. Anyone else has to make do with a prefix.
 */
export async function runAccountTool(name: string, args: readonly string[], host: Host, stdin?: string) {
  const root = systemRootOf(host);
  const place = root === undefined ? [] : [(await isElevated(host)) ? '--root' : '--prefix', root];
  const PATH = [host.env.PATH, '/usr/sbin', '/sbin'].filter(Boolean).join(delimiter);
  await runTool(name, [...place, ...args], host, { env: { PATH }, stdin });
}

/** Serializes account changes, as the tools fail instead of waiting for each other. Creates missing databases. */
export async function changeAccounts(host: Host, work: () => Promise<void>): Promise<void> {
  for (const database of DATABASES) {
    const path = await systemFile(host, database);
    await attempt(`write '${path}'`, async () => {
      await makeFolder(dirname(path));
      await writeFile(path, '', { flag: 'a', mode: 0o644 });
    });
  }
  await withFileLock(await systemFile(host, '/etc/passwd'), host, work);
}

export const lacksRightsToAccounts = (_desired: unknown, host: Host): Promise<boolean> =>
  lacksRightsToSystemFile(host, '/etc/passwd');

/** Requires root for actions that need a chroot. With `--prefix`, the tools would read the running system instead. */
export async function requireRoot(action: string, host: Host): Promise<void> {
  if (await isElevated(host)) return;
  throw refusal(`Cannot ${action}: the run is not elevated.`, 'Run it as root.');
}

/** `--name=value` for each given value. In that form a value cannot be mistaken for an option. */
export const optionsFor = (values: Readonly<Record<string, string | number | false | undefined>>): string[] =>
  Object.entries(values).flatMap(([name, value]) =>
    value === undefined || value === false ? [] : `--${name}=${value}`,
  );
