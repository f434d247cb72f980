import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export const inProject = (...parts: string[]): string => join(ROOT, ...parts);

export const LAUNCHER = inProject('bin', 'dsc-console.js');
