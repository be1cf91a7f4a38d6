import type { Runtime } from '@/lib/runtime';

/** The command and the routes are bundled apart, so they meet on `globalThis`. */
const slot = Symbol.for('cachescope.runtime');
const holder = globalThis as { [slot]?: Runtime };

export function provideRuntime(runtime: Runtime): void {
  holder[slot] = runtime;
}

export function currentRuntime(): Runtime {
  const runtime = holder[slot];
  if (!runtime) throw new Error('Start Cachescope with its own command: the pages alone have no poller.');
  return runtime;
}

/** Routes cannot see the socket. The server sets this header on every request, over anything the client sent. */
export const PEER_HEADER = 'x-cachescope-peer';
