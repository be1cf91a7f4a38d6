import { afterAll, vi } from 'vitest';

// Files share a worker, so a test that fails before its own clean-up must not take later files with it.
afterAll(() => {
  vi.useRealTimers().unstubAllEnvs().unstubAllGlobals();
});
