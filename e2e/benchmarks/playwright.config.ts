import { defineConfig } from '@playwright/test';
import tests from '../../playwright.config';

export default defineConfig({
  ...tests,
  testDir: '.',
  testMatch: '*.benchmark.ts',
  outputDir: '../../test-results/benchmarks',
  reporter: [['list'], ['./support/table-reporter.ts']],
  workers: 1,
  timeout: 300_000,
});
