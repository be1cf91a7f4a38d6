import { defineConfig } from '@playwright/test';
import { findProgram, programs } from './lib/servers/system-packages.mjs';

const chromium = findProgram(programs.chromium);
if (!chromium) throw new Error('Chromium is not on PATH. Run "npm test" to install it, or set CHROMIUM_PATH.');

export default defineConfig({
  testDir: 'e2e',
  testMatch: '**/*.spec.ts',
  forbidOnly: true,
  retries: 0,
  // Each test has its own servers and product, and mostly waits for polls.
  fullyParallel: true,
  workers: 2,
  // The limits only catch hangs on a busy machine.
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: 'list',
  use: {
    viewport: { width: 1440, height: 900 },
    actionTimeout: 30_000,
    screenshot: 'only-on-failure',
    launchOptions: {
      executablePath: chromium,
      args: ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'],
    },
  },
});
