import { z } from 'zod';

const statusByCode = {
  // The request
  'bad-request': 400,
  'not-confirmed': 400,
  unauthenticated: 401,
  forbidden: 403,
  'read-only': 403,
  'foreign-host': 403,
  'cross-site': 403,
  'not-found': 404,
  'wrong-method': 405,
  conflict: 409,
  cancelled: 409,
  'partly-done': 409,
  'too-large': 413,
  'too-many': 429,
  // A node that is up, but cannot or will not do this
  unsupported: 422,
  denied: 422,
  rejected: 422,
  'no-room': 422,
  busy: 503,
  // A node that cannot be reached
  refused: 502,
  'unknown-host': 502,
  unreachable: 502,
  disconnected: 502,
  'wrong-password': 502,
  'password-required': 502,
  'untrusted-certificate': 502,
  'tls-expected': 502,
  'tls-failed': 502,
  'wrong-engine': 502,
  'too-many-connections': 502,
  'bad-reply': 502,
  timeout: 504,
  // Cachescope itself
  'bad-settings': 400,
  storage: 503,
  internal: 500,
} as const;

export type FaultCode = keyof typeof statusByCode;

/** A failure whose message names the cause and is safe to show: it never holds a secret or a cached value. */
export class Fault extends Error {
  override readonly name = 'Fault';

  constructor(
    readonly code: FaultCode,
    message: string,
  ) {
    super(message);
  }
}

/** Routes get their own copy of each module, so `instanceof Fault` cannot be trusted. */
export function isFault(error: unknown, ...codes: FaultCode[]): error is Fault {
  if (!(error instanceof Error) || error.name !== 'Fault') return false;
  return codes.length === 0 || codes.includes((error as Fault).code);
}

export const statusOf = (code: FaultCode): number => statusByCode[code];

export const Problem = z.object({ code: z.string(), message: z.string() });
export type Problem = z.infer<typeof Problem>;

export const ErrorReply = z.object({ error: Problem });

export function problemOf(error: unknown): Problem {
  if (isFault(error)) return { code: error.code, message: error.message };
  return { code: 'internal', message: error instanceof Error ? error.message : String(error) };
}
