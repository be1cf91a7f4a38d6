import { readFileSync } from 'node:fs';
import type { TestMemcached, TestRedis } from '@/e2e/support/caches';

export const FIXTURES_PATH = 'lib/keyspace/frameworks/fixtures/applications.jsonl';

/** A key that a real application wrote. See scripts/applications. */
export interface Written {
  /** The framework and its options, such as `laravel 8 Acme`. */
  application: string;
  framework: string;
  engine: 'memcached' | 'redis';
  /** What did not come from the real thing. */
  imitated: string | null;
  key: string;
  type: string;
  ttlSec: number;
  flags: number | null;
  /** A string's bytes. Of any other type, Redis's DUMP. */
  base64: string;
}

export const writtenTo = (engine: Written['engine']): Written[] =>
  readFileSync(FIXTURES_PATH, 'utf8')
    .trimEnd()
    .split('\n')
    .map((line): Written => JSON.parse(line))
    .filter((written) => written.engine === engine);

/** Stores the keys again, as their applications left them. */
export async function replay(server: Pick<TestRedis, 'client'> | Pick<TestMemcached, 'setMany'>, keys: Written[]) {
  for (const { key, type, ttlSec, flags, base64 } of keys) {
    const [value, ttl] = [Buffer.from(base64, 'base64'), Math.max(ttlSec, 0)];
    if (!('client' in server)) await server.setMany([[key, value, flags ?? 0]], ttl);
    else if (type !== 'string') await server.client.restore(key, ttl * 1000, value, 'REPLACE');
    else await (ttl ? server.client.setex(key, ttl, value) : server.client.set(key, value));
  }
}
