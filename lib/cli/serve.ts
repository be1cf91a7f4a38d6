import { basePathOf } from '@/lib/config/exposure';
import type { Settings } from '@/lib/config/settings';
import { provideRuntime } from '@/lib/http/api/runtime-slot';
import { requireMatchingPair } from '@/lib/http/server/https';
import { type App, loadNextApp } from '@/lib/http/server/next-app';
import { type Pages, pagesFor } from '@/lib/http/server/pages-copy';
import { listen } from '@/lib/http/server/server';
import { keepHeapTight } from '@/lib/monitor/tight-heap';
import { type Runtime, startRuntime } from '@/lib/runtime';
import { openLog } from './log';
import { reloadSettings } from './reload';
import { startStopDeadline } from './stop-deadline';

/** Resolves at Ctrl-C or SIGTERM. Call it before starting anything that has to be stopped. */
export const stopRequest = (...otherSignals: NodeJS.Signals[]): Promise<unknown> =>
  new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', ...otherSignals]) process.on(signal, resolve);
  });

interface Hooks {
  /** Reads the settings again, at SIGHUP. */
  load?: () => Settings;
  /** Serves another app than the built one. */
  loadApp?: () => Promise<App>;
  onRunning?: (runtime: Runtime) => void;
}

/** Runs the dashboard until `stopRequested` resolves. */
export async function serve(
  settings: Settings,
  stopRequested: Promise<unknown>,
  { load, loadApp, onRunning }: Hooks,
): Promise<void> {
  if (settings.listen.tls) requireMatchingPair(settings.listen.tls);
  const log = openLog(process.env);
  void stopRequested.then((signal) => {
    startStopDeadline(log);
    log.info({ signal }, 'Stopping');
  });
  keepHeapTight();
  const runtime = startRuntime(settings, log);
  let running = true;
  let pages: Pages | undefined;
  if (load) process.on('SIGHUP', () => running && reloadSettings(runtime, load));
  try {
    provideRuntime(runtime);
    const base = basePathOf(settings);
    pages = pagesFor(__dirname, base, settings.dataDir);
    const server = await listen(runtime, await (loadApp ?? loadNextApp)(pages.dir));
    runtime.address.url = server.url;
    console.log(`Cachescope is running at ${server.url}${base}`);
    onRunning?.(runtime);
    await stopRequested;
    server.close();
  } finally {
    running = false;
    // While the data folder is still locked: the next process puts its copy in the same place.
    pages?.discard();
    await runtime.stop();
  }
}
