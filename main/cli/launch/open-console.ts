import { existsSync } from 'node:fs';
import { join } from 'node:path';

const LOOKS_LIKE_A_PATH = /[\\/]|\.(json|ya?ml)$/i;

/** Whether these arguments ask for the console. Any other word is left to be reported as a mistyped command. */
export function opensConsole(args: readonly string[], commandNames: readonly string[]): boolean {
  const [first] = args;
  if (first === undefined) return true;
  if (first.startsWith('-') || first === 'help' || commandNames.includes(first)) return false;
  return LOOKS_LIKE_A_PATH.test(first) || existsSync(first);
}

/** Opens the console that was built beside this bundle, and returns its exit code once it has closed. */
export async function openConsole(args: readonly string[]): Promise<number> {
  const { startConsole } = await import('./start-console');
  // This code runs from out/cli.
  return startConsole(join(import.meta.dirname, '..', '..'), args, process.cwd());
}
