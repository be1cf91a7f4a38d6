import { createHash } from 'node:crypto';
import type { ConnectionOptions } from 'node:tls';

export type Endpoint = { host: string; port: number } | { path: string };

/** How to reach the nodes of one cluster. */
export interface Access {
  username?: string;
  password?: string;
  /** Certificates are already read from their files. */
  tls?: Pick<ConnectionOptions, 'ca' | 'cert' | 'key' | 'servername' | 'rejectUnauthorized'>;
  /** The database that a request uses when it names none. */
  db?: number;
  /** The deadline of each call, and the longest silence during a listing. */
  timeoutMs: number;
}

export function addressOf(endpoint: Endpoint): string {
  if ('path' in endpoint) return `unix://${endpoint.path}`;
  return `${endpoint.host.includes(':') ? `[${endpoint.host}]` : endpoint.host}:${endpoint.port}`;
}

/** History is stored under this id, so it must not change between releases. */
export function nodeIdOf(endpoint: Endpoint): string {
  if ('host' in endpoint) return `${endpoint.host.toLowerCase().replace(/[^\w.-]/g, '~')}-${endpoint.port}`;
  const hash = createHash('sha256').update(endpoint.path).digest('hex').slice(0, 8);
  return `${endpoint.path.replace(/^.*\//, '').replace(/[^\w.-]/g, '~')}-${hash}`;
}
