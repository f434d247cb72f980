import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'e2e',
  testMatch: '**/*.spec.ts',
  reporter: 'list',
  forbidOnly: true,
  workers: 2,
  // Without a graphics card, Chromium would first try to emulate one at every start.
  metadata: { electronFlags: ['--disable-gpu'] },
  // A busy machine slows Electron down a lot. The limits only catch a hang.
  timeout: 120_000,
  expect: { timeout: 20_000 },
});
