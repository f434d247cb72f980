import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { build, type BuildOptions, type Plugin } from 'rolldown';
import { inProject, ROOT } from '../support/project';
import { joinChunks } from './join-chunks';
import { Licences } from './licences';
import { plainSpreads } from './plain-spreads';

const RAW = '?raw';

/** An import that ends in `?raw` gives the file's text, as it does in Vite and so in the tests. */
const rawText: Plugin = {
  name: 'raw-text',
  load: {
    filter: { id: /\?raw$/ },
    handler: async (id) => ({ code: await readFile(id.slice(0, -RAW.length), 'utf8'), moduleType: 'text' }),
  },
};

/**
 * Bundles `entry` and its packages into the one file `outFile`: CommonJS when that ends in `.cjs`, else an ES module.
 * A module that is reached only through `import()` is still initialised on first use.
 * `quickStart` is for a CommonJS program that is started once for each command. It costs readable stack traces.
 */
export async function bundle(entry: string, outFile: string, { quickStart = false } = {}): Promise<void> {
  const isCommonJs = outFile.endsWith('.cjs');
  const licences = new Licences(ROOT);
  const options: BuildOptions = {
    cwd: ROOT,
    input: inProject(entry),
    platform: 'node',
    write: false,
    // The Electron runtime provides the first two. The last is native code, and optional.
    external: ['electron', 'original-fs', '@napi-rs/keyring'],
    resolve: {
      // Packages that offer an ES module can be trimmed, and jsonc-parser's other form cannot be bundled at all.
      mainFields: ['module', 'main'],
      // Its form for Node reads the environment at every token, and prints them all if LOG_TOKENS is set.
      alias: { yaml: inProject('node_modules', 'yaml', 'browser', 'index.js') },
    },
    // This module fills tables for a formatter that we never call.
    treeshake: { moduleSideEffects: [{ test: /jsonc-parser.*string-intern/, sideEffects: false }] },
    plugins: [rawText, licences.plugin, quickStart && plainSpreads],
    // write-file-atomic reads `__filename`, which an ES module lacks.
    transform: { target: 'node20.18', define: isCommonJs ? {} : { __filename: 'import.meta.filename' } },
    onLog(level, log, print) {
      if (log.code !== 'INEFFECTIVE_DYNAMIC_IMPORT') print(log.code === 'UNRESOLVED_IMPORT' ? 'error' : level, log);
    },
    output: {
      format: isCommonJs ? 'cjs' : 'esm',
      codeSplitting: quickStart,
      // A script that is started through `vm` has no `import()`.
      dynamicImportInCjs: false,
      minify: quickStart,
      // V8 holds a text in half the memory when all of it is ASCII.
      charset: 'ascii',
      comments: { legal: true, annotation: false, jsdoc: false },
    },
  };
  const { output } = await build(options);
  const text = quickStart ? joinChunks(output.filter((each) => each.type === 'chunk')) : output[0].code;
  await mkdir(dirname(inProject(outFile)), { recursive: true });
  await writeFile(inProject(outFile), text);
  await licences.write(inProject(`${outFile}.licences.txt`));
}
