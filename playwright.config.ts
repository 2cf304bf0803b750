import { defineConfig } from '@playwright/test';
import { launchOptions } from './scripts/chromium.mjs';

export default defineConfig({
  testDir: 'e2e',
  timeout: 90_000,
  expect: { timeout: 20_000 },
  workers: 2,
  fullyParallel: true,
  reporter: 'list',
  use: {
    // Optimising DuckDB's code takes longer than most tests run.
    launchOptions: {
      ...launchOptions(),
      args: [...launchOptions().args, '--js-flags=--wasm-tiering-budget=2000000000 --expose-gc'],
    },
    // Caching the whole app would slow every test. Those of offline use allow it.
    serviceWorkers: 'block',
    reducedMotion: 'reduce',
    locale: 'en-US',
    timezoneId: 'UTC',
    viewport: { width: 1440, height: 900 },
    actionTimeout: 20_000,
  },
});
