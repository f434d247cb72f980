import { defineConfig } from '@playwright/test';
import base from '../../playwright.config';

// These need programs that `npm run test:system` installs. They are not named *.spec.ts, which `npm test` would run.
export default defineConfig(base, { testDir: '.', testMatch: '*.system.ts', outputDir: '../../test-results/system' });
