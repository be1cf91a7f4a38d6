import type { ServerResponse } from 'node:http';

/**
 * Hangs up on an event stream whose viewer has taken nothing for this long. The route can only stop adding to it:
 * the socket and what waits in it would stay until the viewer read them.
 */
export function dropIfStalled(response: ServerResponse, patienceMs = 10_000): void {
  response.setTimeout(patienceMs, () => {
    if (response.writableLength > 0) response.destroy();
  });
}
