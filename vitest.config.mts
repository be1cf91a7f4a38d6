import { defineConfig } from 'vitest/config';
import { testKinds } from './scripts/test-kinds';

const { pure, live } = testKinds(import.meta.dirname, ['lib', 'components', 'scripts']);

export default defineConfig({
  resolve: { alias: { '@': import.meta.dirname } },
  test: {
    // Projects start in the order of their names, and the slow one should not be left to finish alone.
    projects: [
      { extends: true, test: { name: 'live', include: live } },
      { extends: true, test: { name: 'pure', include: pure } },
    ],
    // Most tests wait for servers, so several files at once pay off even on two cores.
    maxWorkers: 4,
    // Starting a process and loading the libraries again costs more than most files' tests.
    isolate: false,
    setupFiles: ['scripts/test-setup.ts'],
    // Tests start real servers; the limits only catch hangs on a busy machine.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000 } },
  },
});
