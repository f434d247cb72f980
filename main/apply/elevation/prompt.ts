import { windowsProgram } from '#platform/environment';
import { findExecutable } from '#platform/find-executable';
import { failure } from '#shared/problem/failure';
import type { Context } from '../../engine/context';
import { ownProgram } from '../../engine/own-program';

export const REFUSED = 'elevation-refused';

type Argv = readonly [executable: string, ...args: string[]];

/** Makes Electron's binary run a script as Node would. Node itself ignores it. */
const AS_NODE = 'ELECTRON_RUN_AS_NODE';

export const helperArgv = (address: string, context: Context): Argv => [
  process.execPath,
  ownProgram(context).script,
  'elevated-helper',
  address,
];

const forShell = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;
// PowerShell treats typographic single quotes as plain ones, so they are escaped too.
const forPowerShell = (word: string): string => `'${word.replace(/['\u2018-\u201b]/g, '$&$&')}'`;
const encoded = (script: string): string => Buffer.from(script, 'utf16le').toString('base64');

function throughUac(helper: Argv, context: Context): Argv {
  const powerShell = windowsProgram('WindowsPowerShell\\v1.0\\powershell.exe', context.env);
  // UAC drops environment variables, so an inner PowerShell sets this one. `Out-Null` makes it wait for a GUI program.
  const inner = `$env:${AS_NODE} = '1'; & ${helper.map(forPowerShell).join(' ')} | Out-Null`;
  const outer =
    `Start-Process ${forPowerShell(powerShell)} -Verb RunAs -Wait -WindowStyle Hidden -ErrorAction Stop ` +
    `-ArgumentList '-NoProfile', '-EncodedCommand', '${encoded(inner)}'`;
  return [powerShell, '-NoProfile', '-NonInteractive', '-Command', outer];
}

function throughDialog(helper: Argv): Argv {
  const script = [
    'on run argv',
    'do shell script (item 1 of argv) with prompt "DSC Console needs administrator rights." with administrator privileges',
    'end run',
  ];
  const command = `${AS_NODE}=1 ${helper.map(forShell).join(' ')}`;
  return ['/usr/bin/osascript', ...script.flatMap((line) => ['-e', line]), command];
}

async function throughPkexec(helper: Argv, context: Context): Promise<Argv> {
  const pkexec = await findExecutable('pkexec', context);
  if (pkexec === undefined) {
    throw failure('failed', 'Elevation needs pkexec, which is not installed.', {
      code: REFUSED,
      hint: 'Install pkexec, or run the command line as root.',
    });
  }
  // The prompt shows the program's name, so go through `env` only for Electron, which needs the variable.
  return 'electron' in process.versions ? [pkexec, '/usr/bin/env', `${AS_NODE}=1`, ...helper] : [pkexec, ...helper];
}

/** The command that asks for an administrator's consent, runs the helper, and ends when that has ended. */
export async function promptArgv(helper: Argv, context: Context): Promise<Argv> {
  if (process.platform === 'win32') return throughUac(helper, context);
  return process.platform === 'darwin' ? throughDialog(helper) : throughPkexec(helper, context);
}
