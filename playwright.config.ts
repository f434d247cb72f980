import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'e2e',
  testMatch: '**/*.spec.ts',
  reporter: 'list',
  forbidOnly: true,
  workers: 2,
  // A busy machine slows Electron down a lot. The limits only catch a hang.
  timeout: 120_000,
  expect: { timeout: 20_000 },
});
