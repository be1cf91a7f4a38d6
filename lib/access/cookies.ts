import { basePathOf } from '@/lib/config/exposure';
import type { Settings } from '@/lib/config/settings';
import { type Caller, isTrusted } from './proxy';

export const LOGIN_COOKIE = 'cachescope_login';
/** Shows that this browser has logged in before. It grants nothing but its own allowance of attempts. */
export const DEVICE_COOKIE = 'cachescope_device';

export const cookieOf = ({ header }: Caller, name: string): string =>
  new RegExp(`(?:^|;\\s*)${name}=([\\w.-]+)`).exec(header('cookie') ?? '')?.[1] ?? '';

function isHttps({ publicUrl, listen, auth }: Settings, { peer, header }: Caller): boolean {
  if (listen.tls || publicUrl?.startsWith('https:')) return true;
  return isTrusted(auth.proxy, peer) && header('x-forwarded-proto') === 'https';
}

/** Lax, so that a link in a chat message opens logged in. Requests that change something are checked for their origin. */
export function setCookie(settings: Settings, caller: Caller, name: string, value: string, lifetimeMs: number): string {
  const attributes = `Path=${basePathOf(settings) || '/'}; Max-Age=${Math.ceil(lifetimeMs / 1000)}; HttpOnly; SameSite=Lax`;
  return `${name}=${value}; ${attributes}${isHttps(settings, caller) ? '; Secure' : ''}`;
}
