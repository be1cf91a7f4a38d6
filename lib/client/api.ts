import type { z } from 'zod';
import { ErrorReply } from '@/lib/model/fault';
import { SHORT_IDS } from '@/lib/model/keys';

export type Query = Record<string, string | number | boolean | null | undefined>;

export class ApiError extends Error {
  constructor(
    readonly code: string,
    message: string,
    /** 0 when Cachescope did not answer. */
    readonly status: number,
  ) {
    super(message);
  }
}

export function withQuery(path: string, query: Query = {}): string {
  const params = new URLSearchParams();
  for (const [name, value] of Object.entries(query)) if (value != null) params.set(name, String(value));
  return params.size ? `${path}?${params}` : path;
}

/** A placeholder until the server starts, so neither measure nor test it: the minifier would fold that. */
const BASE_PATH = process.env.BASE_PATH ?? '';

export const apiUrl = (path: string, query?: Query): string => withQuery(`${BASE_PATH}/api/v1${path}`, query);

/** Loads a page afresh, so that nothing of one login is left for the next. */
export const leaveFor = (path: string): void => window.location.assign(BASE_PATH + path);

export interface ApiRequest {
  method?: 'GET' | 'POST' | 'PUT' | 'DELETE';
  query?: Query;
  /** Sent as JSON, unless it is a file. */
  body?: unknown;
  signal?: AbortSignal;
}

/** Calls the API and checks the reply against its schema. Rejects with an `ApiError` that can be shown as it is. */
export async function api<Reply>(path: string, reply: z.ZodType<Reply>, request: ApiRequest = {}): Promise<Reply> {
  const { method, query, body, signal } = request;
  const asIs = body === undefined || body instanceof Blob;
  const response = await fetch(apiUrl(path, query), {
    method,
    signal,
    headers: { prefer: SHORT_IDS, ...(!asIs && { 'content-type': 'application/json' }) },
    body: asIs ? body : JSON.stringify(body),
  }).catch((error: unknown) => {
    throw signal?.aborted ? error : new ApiError('offline', 'Cachescope is not answering.', 0);
  });
  const json: unknown = await response.json().catch(() => null);
  if (!response.ok) {
    if (response.status === 401 && path !== '/login')
      leaveFor(withQuery('/login', { next: (location.pathname.replace(BASE_PATH, '') || '/') + location.search }));
    const problem = ErrorReply.safeParse(json).data?.error;
    const message = problem?.message ?? `Cachescope answered with status ${response.status}.`;
    throw new ApiError(problem?.code ?? 'http', message, response.status);
  }
  const parsed = reply.safeParse(json);
  if (parsed.success) return parsed.data;
  throw new ApiError('bad-reply', 'This page does not understand the reply. Reload it.', response.status);
}
