import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: { alias: { '@': import.meta.dirname } },
  test: {
    include: ['{lib,components,scripts}/**/*.test.ts'],
    // Most tests wait for servers, so several files at once pay off even on two cores.
    maxWorkers: 3,
    // Tests start real servers; the limits only catch hangs on a busy machine.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000 } },
  },
});
