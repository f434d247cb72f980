// A DSC resource that keeps each named value in a file.
// To manage something else, change readState, writeState and listNames, and the schema in the manifest.
import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { isDeepStrictEqual } from 'node:util';

const STORE = join(import.meta.dirname, 'values');

// The manifest says what each exit code means.
const EXIT_FAILED = 1;
const EXIT_USAGE = 2;

const fileOf = (name) => join(STORE, `${name}.txt`);

/** The actual state of an instance. One that is missing has a state too. */
async function readState(name) {
  if (!existsSync(fileOf(name))) return { name, _exist: false };
  return { name, value: await readFile(fileOf(name), 'utf8'), _exist: true };
}

/** Brings an instance to a state. Nothing else changes the machine. */
async function writeState({ name, value, _exist }) {
  if (!_exist) return rm(fileOf(name));
  await mkdir(STORE, { recursive: true });
  await writeFile(fileOf(name), value);
}

async function listNames() {
  const files = existsSync(STORE) ? await readdir(STORE) : [];
  return files.filter((file) => file.endsWith('.txt')).map((file) => basename(file, '.txt'));
}

/** The state that a set leads to. A property that is not asked for stays as it is. */
function plan(actual, desired) {
  if (desired._exist === false) return { name: desired.name, _exist: false };
  return { value: '', ...actual, ...desired, _exist: true };
}

async function setState(desired, whatIf) {
  const actual = await readState(desired.name);
  const planned = plan(actual, desired);
  if (!whatIf && !isDeepStrictEqual(planned, actual)) {
    log('info', `Changing ${desired.name}.`);
    await writeState(planned);
  }
  return planned;
}

/** Stdout is for states alone. A message is a line of JSON on stderr: error, warn, info, debug or trace. */
function log(level, message) {
  console.error(JSON.stringify({ [level]: message }));
}

async function readInput() {
  const input = await text(process.stdin);
  return input ? JSON.parse(input) : process.exit(EXIT_USAGE);
}

async function run([operation, ...flags]) {
  switch (operation) {
    case 'get':
      return [await readState((await readInput()).name)];
    case 'set':
      return [await setState(await readInput(), flags.includes('--what-if'))];
    case 'export':
      return Promise.all((await listNames()).map(readState));
    default:
      return process.exit(EXIT_USAGE);
  }
}

try {
  for (const state of await run(process.argv.slice(2))) console.log(JSON.stringify(state));
} catch (error) {
  log('error', error.message);
  process.exitCode = EXIT_FAILED;
}
