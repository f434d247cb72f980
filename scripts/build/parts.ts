import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { failure } from '#shared/problem/failure';
import { inProject } from '../support/project';
import { secondsSince } from '../support/script';
import { bundle } from './bundle';
import { saveCodeCache } from './code-cache';

function listFiles(path: string): string[] {
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found) return [];
  if (!found.isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => listFiles(join(path, name)));
}

/**
 * A hash of the given files and folders without their tests, and of the Node version, on which the code cache depends.
 */
function computeFingerprint(inputs: readonly string[]): string {
  const hash = createHash('sha256').update(process.version);
  for (const file of inputs.flatMap((input) => listFiles(inProject(input)))) {
    if (!/\.test\.tsx?$/.test(file)) hash.update(`\0${file}\0`).update(readFileSync(file));
  }
  return hash.digest('hex');
}

interface Part {
  /** Also the part's folder under out/. */
  readonly name: string;
  /** What it is made from, besides `COMMON_INPUTS`. It is built again only when one of these changes. */
  readonly inputs: readonly string[];
  build(): Promise<void>;
}

const COMMON_INPUTS = [
  'package.json',
  'package-lock.json',
  'tsconfig.base.json',
  'scripts/build',
  'shared',
  'platform',
];

const PARTS: readonly Part[] = [
  {
    name: 'cli',
    inputs: ['bin', 'main', 'resources'],
    async build() {
      await bundle('main/cli/main.ts', 'out/cli/dsc-console.cjs', { lazyChunks: true });
      saveCodeCache();
    },
  },
  {
    name: 'resources',
    inputs: ['resources'],
    build: async () => (await import('./resources')).buildResources(inProject('out', 'resources')),
  },
  {
    name: 'main',
    inputs: ['main', 'resources'],
    async build() {
      await bundle('main/app/main.ts', 'out/main/main.js');
      await bundle('main/app/engine/main.ts', 'out/main/engine.js');
    },
  },
  {
    name: 'preload',
    inputs: ['preload'],
    // A sandboxed preload script cannot be an ES module.
    build: () => bundle('preload/bridge.ts', 'out/preload/bridge.cjs'),
  },
  {
    name: 'renderer',
    inputs: ['renderer'],
    build: async () => (await import('./renderer')).buildRenderer(),
  },
];

const APP = ['main', 'preload', 'renderer'];

async function buildIfStale(part: Part): Promise<void> {
  const stamp = inProject('out', part.name, '.fingerprint');
  const current = computeFingerprint([...COMMON_INPUTS, ...part.inputs]);
  if (existsSync(stamp) && (await readFile(stamp, 'utf8')) === current) return;

  const start = performance.now();
  await rm(inProject('out', part.name), { recursive: true, force: true });
  await part.build();
  await writeFile(stamp, current);
  console.error(`Built out/${part.name} in ${secondsSince(start)}.`);
}

/** Brings the named parts up to date, or all of them when none is named. `app` stands for the console's three. */
export async function buildParts(names: readonly string[] = []): Promise<void> {
  const known = PARTS.map(({ name }) => name);
  const wanted = names.length > 0 ? names.flatMap((name) => (name === 'app' ? APP : name)) : known;
  const unknown = wanted.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw failure('argument', `There is no part '${unknown}' to build. Choose from: app, ${known.join(', ')}.`);
  }
  for (const part of PARTS) if (wanted.includes(part.name)) await buildIfStale(part);
}
