#!/usr/bin/env node
// Starts the bundled command line from V8's code cache. This folder is CommonJS because Node's ES module loader is
// slower to start.
const { readFileSync, renameSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { Script } = require('node:vm');

// A packaged app sets this to run as Node. The programs that resources start must not inherit it.
delete process.env.ELECTRON_RUN_AS_NODE;

const bundlePath = join(__dirname, '..', 'out', 'cli', 'dsc-console.cjs');

function fail(message) {
  console.error(message);
  process.exit(1);
}

function readBundle() {
  try {
    // The build makes sure that the bundle is ASCII, so it needs no decoding.
    return readFileSync(bundlePath, 'latin1');
  } catch (error) {
    if (error.code === 'ENOENT') {
      fail(`DSC Console has not been built: ${bundlePath} is missing. Run 'npm run build' first.`);
    }
    fail(
      `DSC Console cannot start: ${bundlePath} cannot be read (${error.code}). Check its permissions, or reinstall.`,
    );
  }
}

function failAsDamaged(cause) {
  fail(`DSC Console cannot start: ${bundlePath} is damaged (${cause}). Build or install it again.`);
}

/** V8 accepts a cache for any source of the same length, so the cache's name includes the bundle's hash. */
function cachePathFor(source) {
  const [, hash] = /^\/\/ hash (\w+)\n/.exec(source) ?? failAsDamaged('its first line is missing');
  return join(dirname(bundlePath), `${hash}-v8-${process.versions.v8}-${process.arch}.cache`);
}

/** Without a cache, the bundle is compiled as usual. That is only slower. */
function readCache(path) {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

function compile(source, cachedData) {
  try {
    return new Script(source, { filename: bundlePath, cachedData });
  } catch (error) {
    failAsDamaged(error.message);
  }
}

const source = readBundle();
const cachePath = cachePathFor(source);
const script = compile(source, readCache(cachePath));

// The build sets this. The cache is saved at exit, so that it includes the functions that the command compiled.
if (process.env.DSC_CONSOLE_SAVE_CODE_CACHE) {
  process.on('exit', () => {
    const temporaryPath = `${cachePath}.${process.pid}`;
    writeFileSync(temporaryPath, script.createCachedData(), { flag: 'wx', mode: 0o644, flush: true });
    renameSync(temporaryPath, cachePath);
  });
}

// The bundle evaluates to a function: see scripts/build/join-chunks.ts.
const main = script.runInThisContext();
if (typeof main !== 'function') failAsDamaged('it holds no program');
// The bundle requires only Node's own modules and the optional native packages, which this file's `require` finds too.
main(require, bundlePath, dirname(bundlePath));
