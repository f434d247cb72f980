import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { build, type BuildOptions, type Plugin } from 'rolldown';
import { inProject, ROOT } from '../support/project';
import { joinChunks } from './join-chunks';
import { Licences } from './licences';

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
 * Nothing is minified, so a stack trace has real function names, and a comment names each source file.
 * With `lazyChunks` (CommonJS only), code behind an `import()` also waits until then to load Node's own modules.
 */
export async function bundle(entry: string, outFile: string, { lazyChunks = false } = {}): Promise<void> {
  const isCommonJs = outFile.endsWith('.cjs');
  const licences = new Licences(ROOT);
  const options: BuildOptions = {
    cwd: ROOT,
    input: inProject(entry),
    platform: 'node',
    write: false,
    // The Electron runtime provides the first two. The others are native code, and optional.
    external: ['electron', 'original-fs', '@napi-rs/keyring', 'koffi'],
    resolve: {
      // Packages that offer an ES module can be trimmed, and jsonc-parser's UMD build cannot be bundled at all.
      mainFields: ['module', 'main'],
      alias: {
        // The Node build reads the environment at every token, and prints them all if LOG_TOKENS is set.
        yaml: inProject('node_modules', 'yaml', 'browser', 'index.js'),
        // The ES module build calls namespace imports as functions, which throws.
        '@electron/get': inProject('node_modules', '@electron', 'get', 'dist', 'cjs', 'index.js'),
      },
    },
    // This module fills tables for a formatter that we never call.
    treeshake: { moduleSideEffects: [{ test: /jsonc-parser.*string-intern/, sideEffects: false }] },
    plugins: [rawText, licences.plugin],
    // write-file-atomic reads `__filename`, which an ES module lacks.
    transform: { target: 'node20.18', define: isCommonJs ? {} : { __filename: 'import.meta.filename' } },
    onLog(level, log, print) {
      if (log.code !== 'INEFFECTIVE_DYNAMIC_IMPORT') print(log.code === 'UNRESOLVED_IMPORT' ? 'error' : level, log);
    },
    output: {
      format: isCommonJs ? 'cjs' : 'esm',
      codeSplitting: lazyChunks,
      // A script that is started through `vm` has no `import()`.
      dynamicImportInCjs: false,
      // V8 stores a string in half the memory when all of it is ASCII.
      charset: 'ascii',
      comments: { legal: true, annotation: false, jsdoc: false },
    },
  };
  const { output } = await build(options);
  const text = lazyChunks ? joinChunks(output.filter((each) => each.type === 'chunk')) : output[0].code;
  await mkdir(dirname(inProject(outFile)), { recursive: true });
  await writeFile(inProject(outFile), text);
  await licences.write(inProject(`${outFile}.licences.txt`));
}
