import { isIP } from 'node:net';
import { hostname } from 'node:os';
import type { Settings } from '@/lib/config/settings';
import { Fault } from '@/lib/model/fault';

export const isLoopback = (host: string): boolean =>
  host === 'localhost' || host === '::1' || (isIP(host) === 4 && host.startsWith('127.'));

/** A page on another site can point its own name at this address (DNS rebinding); the Host header gives it away. */
export function requireOwnHost(header: string | undefined, { listen }: Pick<Settings, 'listen'>): void {
  const [, bracketed, plain] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/.exec(header?.toLowerCase() ?? '') ?? [];
  const host = bracketed ?? plain ?? '';
  if (isLoopback(host) || host === listen.host.toLowerCase()) return;
  if (!isLoopback(listen.host) && (isIP(host) || host === hostname().toLowerCase())) return;
  throw new Fault('foreign-host', 'Cachescope does not answer to this host name. Open it by its own address.');
}

/** Browsers say where a request comes from. Scripts say nothing, and pass. */
export function requireSameSite(headers: Headers): void {
  const site = headers.get('sec-fetch-site');
  const origin = headers.get('origin');
  const foreign = site
    ? site !== 'same-origin' && site !== 'none'
    : origin !== null && origin.replace(/^https?:\/\//, '') !== headers.get('host');
  if (foreign) throw new Fault('cross-site', 'A page on another site may not change anything here.');
}
