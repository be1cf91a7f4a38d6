import type { Caller } from '@/lib/access/proxy';
import { basePathOf } from '@/lib/config/exposure';
import { isFault } from '@/lib/model/fault';
import type { Runtime } from '@/lib/runtime';

/** Routes check for themselves. The rest is what the login page is made of. */
const UNGATED = /^\/(api\/|_next\/static\/|(metrics|login|icon\.svg)(\?|$))/;

/** The app resolves these, so `/api/../settings` could be a page. */
const DOT_SEGMENT = /^[^?]*[/\\](\.|%2e){2}([/\\?]|$)/i;

/** Where to send a caller who asks for a page without a login; null if they may have it. */
export function loginRedirectOf({ logins, settings }: Runtime, caller: Caller, url: string): string | null {
  const base = basePathOf(settings);
  const path = (url.startsWith(base) ? url.slice(base.length) : url) || '/';
  if (UNGATED.test(path) && !DOT_SEGMENT.test(path)) return null;
  try {
    logins.identify(caller);
    return null;
  } catch (error) {
    // Someone whom the proxy knows, but who has no role, has nothing to log in with.
    if (isFault(error, 'forbidden')) throw error;
    return `${base}/login${path === '/' ? '' : `?next=${encodeURIComponent(path)}`}`;
  }
}
