import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { type Caller, isTrusted } from '@/lib/access/proxy';
import { hasLogins } from '@/lib/config/auth-settings';
import { isLoopback } from '@/lib/config/exposure';
import type { Settings } from '@/lib/config/settings';
import { Fault } from '@/lib/model/fault';

/** A page on another site can point its own name at this address (DNS rebinding); the Host header gives it away. */
export function requireOwnHost({ peer, header }: Caller, { listen, publicUrl, auth }: Settings): void {
  // Such a page has no cookie or token, but at a trusted address it could pose as the proxy.
  if (hasLogins(auth) && !(auth.proxy?.userHeader && isTrusted(auth.proxy, peer))) return;
  const [, bracketed, plain] =
    /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/.exec(header('host')?.toLowerCase() ?? '') ?? [];
  const host = bracketed ?? plain ?? '';
  if (isLoopback(host) || host === listen.host.toLowerCase()) return;
  if (publicUrl && host === new URL(publicUrl).hostname.replace(/^\[|]$/g, '')) return;
  if (!isLoopback(listen.host) && (isIP(host) || host === hostname().toLowerCase())) return;
  throw new Fault(
    'foreign-host',
    'Cachescope does not answer to this host name. Open it by its own address, or set publicUrl.',
  );
}

/** Browsers say where a request comes from. Scripts say nothing, and pass. */
export function requireSameSite(headers: Headers, { publicUrl }: Settings): void {
  const site = headers.get('sec-fetch-site');
  const origin = headers.get('origin');
  const foreign = site
    ? site !== 'same-origin' && site !== 'none'
    : origin !== null &&
      origin.replace(/^https?:\/\//, '') !== headers.get('host') &&
      origin !== (publicUrl && new URL(publicUrl).origin);
  if (foreign) throw new Fault('cross-site', 'A page on another site may not change anything here.');
}
