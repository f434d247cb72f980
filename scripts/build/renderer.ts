import react from '@vitejs/plugin-react';
import { build } from 'vite';
import { inProject } from '../support/project';
import { Licences } from './licences';

export async function buildRenderer(): Promise<void> {
  const licences = new Licences(inProject('renderer'));
  await build({
    configFile: false,
    root: inProject('renderer'),
    base: './',
    logLevel: 'warn',
    plugins: [react(), licences.plugin],
    worker: { format: 'es', plugins: () => [licences.plugin] },
    build: {
      outDir: inProject('out', 'renderer'),
      emptyOutDir: true,
      // The oldest runtime that the console supports.
      target: 'chrome130',
      modulePreload: { polyfill: false },
      // The content security policy allows no font from a data: address.
      assetsInlineLimit: 0,
      // Everything loads from disk, so download sizes say nothing.
      reportCompressedSize: false,
      chunkSizeWarningLimit: Infinity,
      rolldownOptions: { checks: { bundlerTimings: false, moduleLevelDirective: false } },
    },
  });
  await licences.write(inProject('out', 'renderer', 'licences.txt'));
}
