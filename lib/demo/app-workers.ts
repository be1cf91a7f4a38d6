import { createServer } from 'node:net';
import { type Random, wave } from './random';

export const TICKS_PER_SEC = 8;

/** Made-up traffic. `tick` never waits for a server, so one that is down or frozen holds up no other. */
export interface Workload {
  /** Stores what a cache that has run for a while would hold. */
  warm(): Promise<void>;
  tick(seconds: number): void;
  close(): void;
}

const APP_HOSTS = ['127.0.0.11', '127.0.0.12', '127.0.0.13', '127.0.0.21'];

function canBind(host: string): Promise<boolean> {
  return new Promise((resolve) => {
    const probe = createServer().on('error', () => resolve(false));
    probe.listen(0, host, () => probe.close(() => resolve(true)));
  });
}

/** Where the clients seem to be. Linux answers on all of 127/8; macOS only on 127.0.0.1. */
export async function findAppHosts(): Promise<string[]> {
  return (await Promise.all(APP_HOSTS.map(canBind))).every(Boolean) ? APP_HOSTS : ['127.0.0.1'];
}

/** An application's worker processes, each with its own connections. Their number rises and falls around `usual`. */
export function appWorkers<T extends { close(): void }>(
  hosts: string[],
  usual: number,
  open: (host: string, index: number) => T,
) {
  const workers: T[] = [];
  return {
    /** The first few take most of the requests, which leaves the others idle for a while. */
    next(seconds: number, random: Random): T {
      const wanted = Math.round(usual * (1 + 0.4 * wave(seconds, 170)));
      for (const retired of workers.splice(wanted)) retired.close();
      if (workers.length >= wanted) return workers[random.zipf(workers.length)] as T;
      const worker = open(hosts[random.zipf(hosts.length)] as string, workers.length);
      workers.push(worker);
      return worker;
    },
    close() {
      for (const worker of workers.splice(0)) worker.close();
    },
  };
}

/** Starts `work` unless its last run is still waiting. A failure is a server that went down, and the next run tries again. */
export function oneAtATime<Args extends unknown[]>(work: (...args: Args) => Promise<unknown>): (...args: Args) => void {
  let busy = false;
  const done = () => {
    busy = false;
  };
  return (...args) => {
    if (busy) return;
    busy = true;
    work(...args).then(done, done);
  };
}
