import { getPriority, setPriority, tmpdir } from 'node:os';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

// The end-to-end tests run beside these, one at a time, and would otherwise end long after them.
setPriority(Math.max(getPriority(), 5));

export default defineConfig({
  test: {
    include: ['test/unit/**/*.test.ts'],
    // No test may reach the user's own library.
    env: { EARBAR_LIBRARY: '', EARBAR_HOME: join(tmpdir(), `earbar-tests-${process.pid}`) },
    setupFiles: 'test/support/setup.ts',
    // Node runs the source itself, and keeps what it has loaded and optimised for the next file.
    experimental: { viteModuleRunner: false, nodeLoader: false },
    isolate: false,
    maxWorkers: '100%',
    testTimeout: 300_000,
  },
});
