import { stat } from 'node:fs/promises';
import { isWindows, windowsProgram, withVariables, type Environment } from './environment';
import { runProcess } from './run-process';

/** SYSTEM and Administrators, as a security descriptor names them. */
const TRUSTED = ['SY', 'BA'];
/** Write, append, delete, change of owner or of permissions, and the generic rights that include them. */
const WRITE_MASK = 0x500d0046;
const WRITE_RIGHTS = ['GA', 'GW', 'FA', 'FW', 'DC', 'LC', 'DT', 'SD', 'WD', 'WO'];

const codesOf = (text: string): string[] => text.match(/../g) ?? [];

function letsOthersWrite(entry: string): boolean {
  const [type = '', flags = '', rights = '', , , trustee = ''] = entry.split(';');
  // An inherit-only (IO) entry applies to children, not to the folder itself.
  if (!type.endsWith('A') || codesOf(flags).includes('IO') || TRUSTED.includes(trustee)) return false;
  if (rights.startsWith('0x')) return (Number(rights) & WRITE_MASK) !== 0;
  return codesOf(rights).some((right) => WRITE_RIGHTS.includes(right));
}

/** Whether a Windows security descriptor (SDDL) lets only SYSTEM and Administrators own and write. */
export function isProtectedDescriptor(descriptor: string): boolean {
  const [, owner = '', entries = ''] = /^O:(.+?)G:.+?D:[A-Z]*(\(.*)$/.exec(descriptor.trim()) ?? [];
  return TRUSTED.includes(owner) && !entries.split(/[()]+/).some(letsOthersWrite);
}

/** Whether only root, or on Windows SYSTEM and Administrators, own the folder and can write to it. */
export async function isProtectedFolder(folder: string, env: Environment): Promise<boolean> {
  if (!isWindows) {
    const { uid, mode } = await stat(folder);
    return uid === 0 && (mode & 0o022) === 0;
  }
  const { stdout } = await runProcess({
    executable: windowsProgram('WindowsPowerShell\\v1.0\\powershell.exe', env),
    args: [
      '-NoProfile',
      '-NonInteractive',
      '-Command',
      '(Get-Item -LiteralPath $env:DSC_FOLDER).GetAccessControl().Sddl',
    ],
    env: withVariables(env, { DSC_FOLDER: folder }),
    cwd: folder,
    timeoutSeconds: 60,
  });
  return isProtectedDescriptor(stdout);
}
