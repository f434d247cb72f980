import { defineConfig } from 'vitest/config';

// Tests that drive real system programs. `npm run test:system` installs those first.
export default defineConfig({
  test: {
    include: ['**/*.system.test.ts'],
    globalSetup: 'testing/build-resources.ts',
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
