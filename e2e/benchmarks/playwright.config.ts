import { defineConfig } from '@playwright/test';
import tests from '../../playwright.config';

export default defineConfig({
  ...tests,
  testDir: '.',
  testMatch: '*.benchmark.ts',
  outputDir: '../../test-results/benchmarks',
  workers: 1,
});
