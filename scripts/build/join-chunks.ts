import { createHash } from 'node:crypto';
import type { OutputChunk } from 'rolldown';

/**
 * These take milliseconds to load, and many commands never call them, so each is loaded when a name is first read from
 * it. Import them by name: the stand-in has no keys, so a default import, `import *` or `import()` would find it empty.
 */
const SLOW_MODULES = ['child_process', 'crypto', 'fs/promises', 'net', 'os', 'stream', 'timers/promises'].map(
  (name) => `node:${name}`,
);

const LOADER = `
const loaded = new Map();
const onFirstUse = (name) => new Proxy({}, { get: (_, key) => require(name)[key] });
function load(name) {
  if (${JSON.stringify(SLOW_MODULES)}.includes(name)) return onFirstUse(name);
  if (!Object.hasOwn(chunks, name)) return require(name);
  if (!loaded.has(name)) {
    const module = { exports: {} };
    loaded.set(name, module);
    chunks[name](module.exports, load, module);
  }
  return loaded.get(name).exports;
}
`;

const nameOf = ({ fileName }: OutputChunk): string => JSON.stringify(`./${fileName}`);

/**
 * Makes one script of CommonJS chunks. Each becomes a function, which V8 neither compiles nor puts in a code cache
 * until it is called. So a command pays only for the code that it reaches, and for the modules of Node that this needs.
 */
export function joinChunks(chunks: readonly OutputChunk[]): string {
  const functions = chunks.map((chunk) => `${nameOf(chunk)}(exports, require, module) {${chunk.code}\n}`);
  const starts = chunks.filter(({ isEntry }) => isEntry).map((chunk) => `load(${nameOf(chunk)});\n`);
  const script = `'use strict';\nconst chunks = {\n${functions.join(',\n')}\n};${LOADER}${starts.join('')}`;
  // A code cache starts with this line too, which is how the launcher matches the two. Keep its length a multiple of
  // eight, or V8 copies the code that follows it in the cache in order to align it.
  return `// hash ${createHash('sha256').update(script).digest('hex')}\n${script}`;
}
