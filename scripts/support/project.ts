import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export const inProject = (...parts: string[]): string => resolve(ROOT, ...parts);

export const LAUNCHER = inProject('bin', 'dsc-console.js');
