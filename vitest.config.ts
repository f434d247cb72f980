import { defaultExclude, defineConfig } from 'vitest/config';

const ALONE = '**/*.alone.test.ts';

// Tests start real processes, which a busy machine slows down. The limits only catch a hang.
const limits = { testTimeout: 60_000, hookTimeout: 60_000 };

export default defineConfig({
  test: {
    globalSetup: 'testing/build-resources.ts',
    // By default one core is left idle, and these are the last of the checks to end.
    maxWorkers: '100%',
    projects: [
      {
        test: {
          ...limits,
          name: 'unit',
          include: ['**/*.test.{ts,tsx}'],
          exclude: [...defaultExclude, '**/*.system.test.ts', ALONE],
          // These change nothing in their process, so the files of a worker can share what it has imported.
          isolate: false,
        },
      },
      { test: { ...limits, name: 'alone', include: [ALONE] } },
    ],
  },
});
