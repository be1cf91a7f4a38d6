import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Flags, loadSettings } from '@/lib/config/load-settings';
import { ensureDemoPrograms, startDemo } from '@/lib/demo/demo';
import { takeFirstCaptures } from '@/lib/demo/first-captures';
import type { App } from '@/lib/http/server/next-app';
import { serve, stopRequest } from './serve';

/** The demo ignores the user's settings file and variables, and leaves nothing in their data folder. */
export async function runDemo(flags: Flags, loadApp?: () => Promise<App>): Promise<void> {
  // Before signals are caught, so that Ctrl-C ends a download at once.
  await ensureDemoPrograms();
  const stopRequested = stopRequest('SIGHUP');
  const demo = await startDemo();
  const dataDir = mkdtempSync(join(tmpdir(), 'cachescope-demo-'));
  try {
    await serve(loadSettings(flags, {}, { ...demo.settings, dataDir }), stopRequested, {
      loadApp,
      onRunning: takeFirstCaptures,
    });
  } finally {
    await demo.stop();
    rmSync(dataDir, { recursive: true, force: true });
  }
}
