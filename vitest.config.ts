import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{shared,resources,main,renderer,scripts}/**/*.test.{ts,tsx}'],
    // Tests start real processes, which a busy machine slows down. The limit only catches a hang.
    testTimeout: 60_000,
  },
});
