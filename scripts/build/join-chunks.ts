import { createHash } from 'node:crypto';
import type { OutputChunk } from 'rolldown';

/** The `require` that chunks get. It runs a chunk once, and leaves every other name to Node. */
const LOADER = `
const loaded = new Map();
function load(name) {
  if (!Object.hasOwn(chunks, name)) return require(name);
  if (!loaded.has(name)) {
    const module = { exports: {} };
    loaded.set(name, module);
    chunks[name](module.exports, load, module);
  }
  return loaded.get(name).exports;
}
`;

/**
 * Run by `node`, the script calls its function. Run by the launcher, where there is no `module`, it evaluates to that
 * function, so the launcher need not copy megabytes of source in order to wrap it.
 */
const asProgram = (body: string): string => `'use strict';
((main) => (typeof module === 'object' ? main(require, __filename, __dirname) : main))(
function (require, __filename, __dirname) {
${body}});
`;

const nameOf = ({ fileName }: OutputChunk): string => JSON.stringify(`./${fileName}`);

/**
 * Joins CommonJS chunks into one script, with each chunk as a function that runs when it is first required.
 * A command then loads only the code that it reaches, and only the modules of Node that this code imports.
 */
export function joinChunks(chunks: readonly OutputChunk[]): string {
  const functions = chunks.map((chunk) => `${nameOf(chunk)}(exports, require, module) {\n${chunk.code}\n}`);
  const starts = chunks.filter(({ isEntry }) => isEntry).map((chunk) => `load(${nameOf(chunk)});\n`);
  const script = asProgram(`const chunks = {\n${functions.join(',\n')}\n};${LOADER}${starts.join('')}`);
  const nonAscii = script.split('\n').find((line) => /\P{ASCII}/u.test(line));
  if (nonAscii)
    throw new Error(`The launcher reads the bundle as ASCII, so escape the other character in: ${nonAscii}`);
  // The launcher reads this line to find the code cache that belongs to the bundle.
  return `// hash ${createHash('sha256').update(script).digest('hex').slice(0, 16)}\n${script}`;
}
