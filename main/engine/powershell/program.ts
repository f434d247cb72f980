import { isWindows, variableOf, windowsProgram, withVariables, type Environment } from '#platform/environment';
import { findExecutable, type SpawnContext } from '#platform/find-executable';
import { POWERSHELL, type PowerShellEdition } from '#shared/manifest/powershell';
import { failure, type Failure } from '#shared/problem/failure';

export const NO_POWERSHELL = 'no-powershell';

const HOW_TO_INSTALL: Partial<Record<NodeJS.Platform, string>> = {
  win32: "Install it with 'winget install Microsoft.PowerShell'.",
  darwin: "Install it with 'brew install powershell'.",
};

export async function findPowerShell(
  { program }: PowerShellEdition,
  context: SpawnContext,
): Promise<string | undefined> {
  const { env } = context;
  if (program === 'powershell') {
    return isWindows
      ? findExecutable(windowsProgram('WindowsPowerShell\\v1.0\\powershell.exe', env), context)
      : undefined;
  }
  // An earlier instance may just have installed it, and then it is not on this process's PATH.
  const installed = `${variableOf(env, 'ProgramFiles') ?? 'C:\\Program Files'}\\PowerShell\\7\\pwsh.exe`;
  return (await findExecutable(program, context)) ?? (isWindows ? findExecutable(installed, context) : undefined);
}

/** The user's, the shared and the own module folder of PowerShell 7, the last also as the Store installs it. */
const MODULES_OF_POWERSHELL_7 =
  /\\(?:PowerShell(?:\\\d[^\\]*)?|Microsoft\.PowerShell(?:Preview)?_[^\\]+)\\Modules\\?$/i;

/** Under a prompt of PowerShell 7, Windows PowerShell would find that edition's core modules first, and fail on them. */
export function environmentFor(edition: PowerShellEdition, env: Environment): Environment {
  const folders = variableOf(env, 'PSModulePath')?.split(';');
  if (edition === POWERSHELL || !folders) return env;
  return withVariables(env, { PSModulePath: folders.filter((each) => !MODULES_OF_POWERSHELL_7.test(each)).join(';') });
}

export function missingPowerShell(edition: PowerShellEdition): Failure {
  if (edition !== POWERSHELL) {
    return failure('failed', `${edition.name} is a part of Windows, and this system does not have it.`, {
      code: NO_POWERSHELL,
      hint: `A resource that also runs on ${POWERSHELL.name} can use ${POWERSHELL.adapter}.`,
    });
  }
  return failure('failed', `${edition.name} is not installed: there is no 'pwsh' on PATH.`, {
    code: NO_POWERSHELL,
    hint: HOW_TO_INSTALL[process.platform] ?? 'To install it, see https://aka.ms/install-powershell.',
  });
}

export async function requirePowerShell(edition: PowerShellEdition, context: SpawnContext): Promise<string> {
  const executable = await findPowerShell(edition, context);
  if (executable === undefined) throw missingPowerShell(edition);
  return executable;
}
