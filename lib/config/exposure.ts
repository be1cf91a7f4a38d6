import { isIP } from 'node:net';
import { Fault } from '@/lib/model/fault';
import { hasLogins } from './auth-settings';
import type { Settings } from './settings';

export const isLoopback = (host: string): boolean =>
  host === 'localhost' || host === '::1' || (isIP(host) === 4 && host.startsWith('127.'));

/** The path under which Cachescope is served: '' or `/cache`. */
export const basePathOf = ({ publicUrl }: Pick<Settings, 'publicUrl'>): string =>
  publicUrl ? new URL(publicUrl).pathname.replace(/\/$/, '') : '';

/** Why these settings may not be served, if they would let other machines in without a login. */
export function exposureOf({ listen, publicUrl, auth }: Settings): string | null {
  if (hasLogins(auth) || auth.insecureNoLogin || (isLoopback(listen.host) && !publicUrl)) return null;
  return (
    `${publicUrl ? 'With a publicUrl' : `On ${listen.host}`}, anyone who reaches Cachescope could read and flush your ` +
    'caches, so it needs logins. Set CACHESCOPE_ADMIN_PASSWORD, or add auth.users to the settings. To run it open ' +
    'to all, pass --insecure-no-login.'
  );
}

export function requireLoginsIfExposed(settings: Settings): void {
  const exposure = exposureOf(settings);
  if (exposure) throw new Fault('bad-settings', exposure);
}
