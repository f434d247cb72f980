#!/usr/bin/env node
// Starts the bundled command line. This folder is CommonJS because Node's module loader is slower to start.
const { isAscii } = require('node:buffer');
const {
  closeSync,
  existsSync,
  fstatSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  writeFileSync,
} = require('node:fs');
const { dirname, join } = require('node:path');
const { Script } = require('node:vm');

// This made a packaged app run as Node. A program that a resource starts must not inherit it.
delete process.env.ELECTRON_RUN_AS_NODE;

const bundle = join(__dirname, '..', 'out', 'cli', 'dsc-console.cjs');

// A code cache is V8's compiled form of the bundle. V8 itself compares only the length of the source, so a cache starts
// with the bundle's first line, which holds its hash. The build's lies beside the bundle, and needs no more trust.
// A set has one of its own, as every start pays for all that its cache holds.
const cacheName = `v8-${process.versions.v8}-${process.arch}${process.argv.includes('set') ? '-set' : ''}.cache`;
const builtCache = join(dirname(bundle), cacheName);

function readIfPresent(path) {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/** The bundle as the text of a function. It is read straight into its place, since each copy takes a millisecond. */
function readWrapped() {
  const [head, tail] = ['(function (exports, require, module, __filename, __dirname) {', '\n})'];
  const file = openSync(bundle, 'r');
  const { size } = fstatSync(file);
  const bytes = Buffer.allocUnsafe(head.length + size + tail.length);
  bytes.write(head);
  const end = head.length + readSync(file, bytes, head.length, size);
  closeSync(file);
  const source = bytes.subarray(0, end + bytes.write(tail, end));
  return { source, firstLine: source.subarray(head.length, source.indexOf('\n')) };
}

if (!existsSync(bundle)) {
  console.error(`DSC Console has not been built: ${bundle} is missing. Run 'npm run build' first.`);
  process.exit(1);
}

const { source, firstLine } = readWrapped();

function codeIn(cache) {
  return cache?.subarray(0, firstLine.length).equals(firstLine) ? cache.subarray(firstLine.length) : undefined;
}

const builtCode = codeIn(readIfPresent(builtCache));
const userCache = builtCode ? undefined : require('./user-cache.js');
const cachedData = builtCode ?? codeIn(userCache.read(cacheName));
const script = new Script(source.toString(isAscii(source) ? 'latin1' : 'utf8'), { filename: bundle, cachedData });

// At exit the cache also holds the functions that were compiled on the way.
const currentCache = () => Buffer.concat([firstLine, script.createCachedData()]);
const didTypicalWork = (args) => args.some((arg) => /^(get|test|set)$/.test(arg)) && !args.some(isHelp);
const isHelp = (arg) => /^(help|-h|--help)$/.test(arg);

if (process.env.DSC_CONSOLE_SAVE_CODE_CACHE) {
  process.on('exit', () => {
    const draft = `${builtCache}.${process.pid}`;
    writeFileSync(draft, currentCache(), { flag: 'wx', mode: 0o644 });
    renameSync(draft, builtCache);
  });
} else if (userCache && (!cachedData || script.cachedDataRejected) && didTypicalWork(process.argv.slice(2))) {
  process.on('exit', (code) => code === 0 && userCache.write(cacheName, currentCache));
}

const bundleModule = { exports: {} };
// The bundle requires only Node's own modules and the optional keyring, so this file's `require` serves.
script.runInThisContext()(bundleModule.exports, require, bundleModule, bundle, dirname(bundle));
