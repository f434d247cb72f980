import { defaultExclude, defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['**/*.test.{ts,tsx}'],
    exclude: [...defaultExclude, '**/*.system.test.ts'],
    // By default one core is left idle, and these are the last of the checks to end.
    maxWorkers: '100%',
    // No test replaces a module or changes a global, so the files of a worker can share what it has imported.
    isolate: false,
    // Tests start real processes, which a busy machine slows down. The limits only catch a hang.
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
