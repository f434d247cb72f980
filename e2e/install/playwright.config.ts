import { defineConfig } from '@playwright/test';
import base from '../../playwright.config';

// `npm run test:install` builds the packages first. Its tests are not named *.spec.ts, which `npm test` would run.
export default defineConfig(base, {
  testDir: '..',
  testMatch: ['install/*.install.ts', 'console/main-job.spec.ts'],
  outputDir: '../../test-results/install',
  workers: 1,
  // An install from git fetches every package and builds the app.
  timeout: 900_000,
});
