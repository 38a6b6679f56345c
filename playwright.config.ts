import { defineConfig } from '@playwright/test';

// Each test has a data folder of its own, and so a library.
delete process.env.EARBAR_LIBRARY;

export default defineConfig({
  testDir: 'test/e2e',
  // Software GL takes every core it is given.
  workers: 1,
  timeout: 240_000,
  expect: { timeout: 60_000 },
  reporter: 'list',
  forbidOnly: !!process.env.CI,
});
