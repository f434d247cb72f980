import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Context } from './context';

export interface OwnProgram {
  /** What Node runs to start the command line. */
  readonly script: string;
  /** The whole command line in one file. */
  readonly bundle: string;
}

/** The paths of the running program. A standalone copy of the bundle has no launcher, and is both script and bundle. */
export function ownProgram({ programFolder }: Pick<Context, 'programFolder'>): OwnProgram {
  const launcher = join(programFolder, 'dsc-console.js');
  const copy = existsSync(launcher) ? undefined : process.argv[1];
  return { script: copy ?? launcher, bundle: copy ?? join(programFolder, '..', 'out', 'cli', 'dsc-console.cjs') };
}
