import { defineConfig } from '@playwright/test';
import tests from '../../playwright.config';

export default defineConfig({
  ...tests,
  testDir: '.',
  testMatch: '*.benchmark.ts',
  outputDir: '../../test-results/benchmarks',
  reporter: [['list'], ['./support/table-reporter.ts']],
  workers: 1,
  // The app is timed as a user starts it.
  metadata: {},
  timeout: 300_000,
});
