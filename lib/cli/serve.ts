import { join } from 'node:path';
import pino from 'pino';
import type { Settings } from '@/lib/config/settings';
import { requireMatchingPair } from '@/lib/http/https';
import { loadNextApp } from '@/lib/http/next-app';
import { provideRuntime } from '@/lib/http/runtime-slot';
import { listen } from '@/lib/http/server';
import { startRuntime } from '@/lib/runtime';
import { reloadSettings } from './reload';

/** Resolves at Ctrl-C or SIGTERM. Call it before starting anything that has to be stopped. */
export const stopRequest = (...otherSignals: NodeJS.Signals[]): Promise<unknown> =>
  new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', ...otherSignals]) process.on(signal, resolve);
  });

/** Runs the dashboard until `stopRequested` resolves. Given `load`, it reloads its settings at SIGHUP. */
export async function serve(settings: Settings, stopRequested: Promise<unknown>, load?: () => Settings): Promise<void> {
  if (settings.listen.tls) requireMatchingPair(settings.listen.tls);
  const runtime = startRuntime(settings, pino({ base: null }, pino.destination({ dest: 2, sync: true })));
  let running = true;
  if (load) process.on('SIGHUP', () => running && reloadSettings(runtime, load));
  try {
    provideRuntime(runtime);
    const server = await listen(runtime, await loadNextApp(join(__dirname, 'app')));
    runtime.address.url = server.url;
    console.log(`Cachescope is running at ${server.url}`);
    await stopRequested;
    server.close();
  } finally {
    running = false;
    await runtime.stop();
  }
}
