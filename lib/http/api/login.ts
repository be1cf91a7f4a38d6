import type { z } from 'zod';
import { DEVICE_COOKIE, LOGIN_COOKIE, setCookie } from '@/lib/access/cookies';
import { ANONYMOUS, type LoginRequest } from '@/lib/model/access';
import { problemOf } from '@/lib/model/fault';
import type { RouteContext } from './route-spec';

const DEVICE_LIFETIME_MS = 365 * 86_400_000;

export async function logIn(context: RouteContext<undefined, z.infer<typeof LoginRequest>>) {
  const { logins, audit, settings, caller, body, replyHeaders } = context;
  const entry = {
    actor: logins.knownName(body.name) ?? ANONYMOUS,
    address: logins.addressOf(caller),
    action: 'login',
    cluster: null,
    target: null,
  };
  const { login, device } = await logins.logIn(caller, body.name, body.password).catch((error: unknown) => {
    audit.refusal(entry, problemOf(error).message);
    throw error;
  });
  audit.beginIfPossible(entry)('ok');
  replyHeaders.append('set-cookie', setCookie(settings, caller, LOGIN_COOKIE, login, settings.auth.loginLifetime));
  replyHeaders.append('set-cookie', setCookie(settings, caller, DEVICE_COOKIE, device, DEVICE_LIFETIME_MS));
  return {};
}

export function logOut({ logins, settings, caller, replyHeaders }: RouteContext<undefined, undefined>) {
  logins.logOut(caller);
  replyHeaders.append('set-cookie', setCookie(settings, caller, LOGIN_COOKIE, '', 0));
  return {};
}
