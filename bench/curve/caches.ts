import type { EngineName } from '@/lib/model/cluster';
import { type LocalServer, startMemcached, startRedis } from '@/lib/servers/local-server';
import type { Closing } from './traffic';

/** A kind of server, and the least that an application can say to it. Reads count and renew a key, but carry no value. */
export interface Cache {
  name: string;
  engine: EngineName;
  /** In points of hit ratio, by multiple of today's memory. */
  limits: [factor: number, points: number][];
  /** Whether it orders keys by a clock of whole seconds, and so evicts at random under traffic that is too fast. */
  isClocked: boolean;
  start(megabytes: number, args?: string[]): Promise<LocalServer>;
  read(key: string): string;
  miss: string;
  /** Up to the value, which a line break follows. */
  set(key: string, bytes: number, ttlSec: number): string;
  remove(key: string): string;
  closing?: Closing;
}

const larger = (points: number): Cache['limits'] => [2, 4].map((factor) => [factor, points]);

export const memcached: Cache = {
  name: 'memcached',
  engine: 'memcached',
  limits: larger(2.5),
  isClocked: false,
  start: (megabytes, args = []) => startMemcached(['-m', String(megabytes), '-t', '2', ...args]),
  read: (key) => `mg ${key}\r\n`,
  miss: 'EN',
  set: (key, bytes, ttlSec) => `set ${key} 0 ${ttlSec} ${bytes} noreply\r\n`,
  remove: (key) => `delete ${key} noreply\r\n`,
};

const bulk = (text: string) => `$${text.length}\r\n${text}\r\n`;

const redis = (name: string, policy: string, limits: Cache['limits']): Cache => ({
  name,
  engine: 'redis',
  limits,
  isClocked: true,
  start: (megabytes) => startRedis(['--maxmemory', `${megabytes}mb`, '--maxmemory-policy', policy]),
  read: (key) => `*2\r\n$6\r\nSTRLEN\r\n${bulk(key)}`,
  miss: ':0',
  set: (key, bytes, ttlSec) =>
    ttlSec === 0
      ? `*3\r\n$3\r\nSET\r\n${bulk(key)}$${bytes}\r\n`
      : `*4\r\n$5\r\nSETEX\r\n${bulk(key)}${bulk(String(ttlSec))}$${bytes}\r\n`,
  remove: (key) => `*2\r\n$3\r\nDEL\r\n${bulk(key)}`,
  closing: ['PING\r\n', '+PONG\r\n'],
});

export const CACHES = [
  memcached,
  redis('Redis LRU', 'allkeys-lru', [[0.5, 2.5], ...larger(2.5)]),
  redis('Redis LFU', 'allkeys-lfu', larger(5)),
];
