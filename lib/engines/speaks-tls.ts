import { isIP } from 'node:net';
import { connect } from 'node:tls';
import type { Endpoint } from './endpoint';

/**
 * A TLS server just hangs up on plain text, so the only way to know one is to start a handshake. Nothing is sent over
 * the connection, which is why its certificate need not be checked.
 */
export function speaksTls(endpoint: Endpoint, timeoutMs: number): Promise<boolean> {
  const servername = 'host' in endpoint && !isIP(endpoint.host) ? endpoint.host : undefined;
  return new Promise((resolve) => {
    const socket = connect({ ...endpoint, servername, rejectUnauthorized: false });
    const timer = setTimeout(() => settle(false), timeoutMs);
    function settle(speaks: boolean): void {
      clearTimeout(timer);
      socket.destroy();
      resolve(speaks);
    }
    socket.on('secureConnect', () => settle(true));
    socket.on('close', () => settle(false));
    // An alert, such as one that demands a client certificate, is TLS too.
    socket.on('error', (error: NodeJS.ErrnoException) => settle(/ALERT/.test(error.code ?? '')));
  });
}
