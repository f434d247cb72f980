import { createHash } from 'node:crypto';
import type { OutputChunk } from 'rolldown';

/** These take milliseconds to load. Much imports names from them, and many a command never calls one. */
const SLOW_MODULES = ['child_process', 'fs/promises', 'net', 'os', 'stream', 'timers/promises'].map(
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
  // The launcher knows its code cache by this line. V8 would copy a cache if the length were no multiple of eight.
  return `// hash ${createHash('sha256').update(script).digest('hex')}\n${script}`;
}
