import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

// This module runs as a part of out/main/main.js.
const out = dirname(dirname(fileURLToPath(import.meta.url)));

/** A package keeps beside its archive what other programs must be able to read or run. */
const loose = dirname(out).endsWith('.asar') ? dirname(dirname(out)) : dirname(out);

/** Where the parts of the app lie on disk. */
export const INSTALLATION = {
  renderer: join(out, 'renderer'),
  preload: join(out, 'preload', 'bridge.cjs'),
  engine: join(out, 'main', 'worker.js'),
  examples: join(loose, 'examples'),
  /** The command line's folder, so that both read the same settings and find the same resources. */
  program: join(loose, 'bin'),
} as const;
