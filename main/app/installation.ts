import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

// This module runs as a part of out/main/main.js.
const out = dirname(dirname(fileURLToPath(import.meta.url)));
const root = dirname(out);

/** Where the parts of the app lie on disk: alike in a clone, an npm install and a packaged app. */
export const INSTALLATION = {
  renderer: join(out, 'renderer'),
  preload: join(out, 'preload', 'bridge.cjs'),
  engine: join(out, 'main', 'engine.js'),
  icon: join(root, 'packaging', 'icon.png'),
  examples: join(root, 'examples'),
  /** The command line's folder, so that both read the same settings and find the same resources. */
  program: join(root, 'bin'),
} as const;
