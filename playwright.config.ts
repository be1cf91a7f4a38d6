import { defineConfig } from '@playwright/test';
import { findProgram, programs } from './lib/servers/system-packages.mjs';

const chromium = findProgram(programs.chromium);
if (!chromium) throw new Error('Chromium is not on PATH. Run "npm test" to install it, or set CHROMIUM_PATH.');

/** These start first, so that no worker is left with a long test after the others have finished. */
const LONG = /\/(install|pages|routes|five-jobs|demo|markup|monitoring|values|prometheus)\.spec\.ts$/;

export default defineConfig({
  testDir: 'e2e',
  testMatch: '**/*.spec.ts',
  forbidOnly: true,
  retries: 0,
  projects: [
    { name: 'long', testMatch: LONG },
    { name: 'short', testIgnore: LONG },
  ],
  // Each test has its own servers and product. On two cores, the third worker runs while another waits for a poll.
  fullyParallel: true,
  workers: 3,
  // The limits only catch hangs on a busy machine.
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: 'list',
  use: {
    viewport: { width: 1440, height: 900 },
    actionTimeout: 30_000,
    screenshot: 'only-on-failure',
    contextOptions: { reducedMotion: 'reduce' },
    launchOptions: {
      executablePath: chromium,
      // With no graphics card, drawing directly is cheaper than emulating one.
      args: [
        '--disable-gpu',
        '--disable-background-networking',
        '--disable-component-update',
        '--disable-sync',
        '--disable-quic',
      ],
    },
  },
});
