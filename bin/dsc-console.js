#!/usr/bin/env node
// Starts the bundled command line. This folder is CommonJS because Node's module loader is slower to start.
const { readFileSync, renameSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { Script } = require('node:vm');

const bundle = join(__dirname, '..', 'out', 'cli', 'dsc-console.cjs');

// V8's compiled form of the bundle. Only the build writes it, and beside the bundle, so it needs no more trust than the
// bundle does. It starts with a copy of the source that it was made from, as V8 itself compares only the length.
const codeCache = `${bundle}.cache`;

function readIfPresent(path) {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

const source = readIfPresent(bundle);
if (!source) {
  console.error(`DSC Console has not been built: ${bundle} cannot be read. Run 'npm run build' first.`);
  process.exit(1);
}

const cache = readIfPresent(codeCache);
const script = new Script(`(function (exports, require, module, __filename, __dirname) {${source}\n})`, {
  filename: bundle,
  cachedData: cache?.subarray(0, source.length).equals(source) ? cache.subarray(source.length) : undefined,
});

if (process.env.DSC_CONSOLE_SAVE_CODE_CACHE) {
  // At exit the cache also holds the functions that were compiled on the way.
  process.on('exit', () => {
    const draft = `${codeCache}.${process.pid}`;
    writeFileSync(draft, Buffer.concat([source, script.createCachedData()]), { flag: 'wx', mode: 0o644 });
    renameSync(draft, codeCache);
  });
}

const bundleModule = { exports: {} };
// The bundle requires only Node's own modules, so this file's `require` serves.
script.runInThisContext()(bundleModule.exports, require, bundleModule, bundle, dirname(bundle));
