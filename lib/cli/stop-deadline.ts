import type { Logger } from 'pino';

/** Leaves half a second of the promised two for the exit itself. */
const GRACE_MS = 1500;

/** At exit Node waits for its name lookups, and a silent DNS server holds one for many seconds. A signal does not wait. */
function abandonLookups(): void {
  if (!process.getActiveResourcesInfo().includes('GetAddrInfoReqWrap')) return;
  process.removeAllListeners('SIGTERM');
  process.kill(process.pid, 'SIGTERM');
}

/** Ends the process soon, whatever the orderly stop is still waiting for. */
export function startStopDeadline(log: Pick<Logger, 'warn'>): void {
  process.once('exit', abandonLookups);
  setTimeout(() => {
    log.warn('Not everything stopped in time, so the rest is cut off');
    process.exit();
  }, GRACE_MS);
}
