import { copyFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { AfterPackContext } from 'electron-builder';
import { inProject } from '../support/project';

/**
 * On Linux the command line takes the executable's place. PATH, the desktop entry and an AppImage all start that one
 * name, and the command line opens the console when it is given a path or nothing.
 */
export async function afterPack({ appOutDir, electronPlatformName }: AfterPackContext): Promise<void> {
  if (electronPlatformName !== 'linux') return;
  const command = join(appOutDir, 'dsc-console');
  await rename(command, `${command}-app`);
  await copyFile(inProject('packaging', 'linux', 'dsc-console'), command);
  // electron-builder leaves this in a runtime that it did not download itself.
  await rm(join(appOutDir, 'resources', 'default_app.asar'), { force: true });
}
