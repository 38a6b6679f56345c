import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/unit/**/*.test.ts'],
    setupFiles: 'test/support/seed.ts',
    maxWorkers: '100%',
    testTimeout: 300_000,
  },
});
