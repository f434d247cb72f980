import { build, type BuildOptions } from 'rolldown';
import { inProject, ROOT } from '../support/project';

/**
 * Bundles `entry` and its packages into the one file `outFile`: CommonJS when that ends in `.cjs`, else an ES module.
 * A module that is reached only through `import()` is still initialised on first use.
 */
export async function bundle(entry: string, outFile: string): Promise<void> {
  const options: BuildOptions = {
    cwd: ROOT,
    input: inProject(entry),
    platform: 'node',
    // Both are provided by the Electron runtime.
    external: ['electron', 'original-fs'],
    // Packages that offer an ES module can be trimmed, and jsonc-parser's other form cannot be bundled at all.
    resolve: { mainFields: ['module', 'main'] },
    transform: { target: 'node20.18' },
    onLog(level, log, print) {
      if (log.code !== 'INEFFECTIVE_DYNAMIC_IMPORT') print(log.code === 'UNRESOLVED_IMPORT' ? 'error' : level, log);
    },
    output: {
      file: inProject(outFile),
      format: outFile.endsWith('.cjs') ? 'cjs' : 'esm',
      codeSplitting: false,
      // A script that is started through `vm` has no `import()`.
      dynamicImportInCjs: false,
      comments: { legal: true, annotation: false, jsdoc: false },
    },
  };
  await build(options);
}
