import { Redis } from 'ioredis';
import { onTestFinished } from 'vitest';
import type { Access } from '@/lib/engines/endpoint';
import { createRedisNode } from '@/lib/engines/redis/node';
import { startRedis } from '@/lib/servers/local-server';

/** A real Redis, a node for it, and `redis`, a client of its own that logs in as the default user. */
export async function startRedisSubject(args: string[], access: Partial<Access> = {}) {
  const server = await startRedis(args);
  const endpoint = { host: server.host, port: server.port };
  const password = args.includes('--requirepass') ? args[args.indexOf('--requirepass') + 1] : undefined;
  const redis = new Redis({ ...endpoint, password, db: access.db, retryStrategy: null }).on('error', () => {});
  await redis.ping();
  const node = createRedisNode(endpoint, { timeoutMs: 20_000, ...access });
  return {
    server,
    redis,
    node,
    client: {
      put: (key, value, ttlSec) => (ttlSec ? redis.set(key, value, 'EX', ttlSec) : redis.set(key, value)),
      get: (key) => redis.getBuffer(key),
      count: () => redis.dbsize(),
    },
    async stop() {
      node.close();
      redis.disconnect();
      await server.stop();
    },
  };
}

/** The same, stopped when the running test ends. */
export async function redisForTest(args: string[] = [], access: Partial<Access> = {}) {
  const subject = await startRedisSubject(args, access);
  onTestFinished(subject.stop);
  return subject;
}

export const LOGIN = { username: 'scope', password: 'p@ss:w/rd#1' };
export const aclUser = (...rules: string[]) => ['--user', LOGIN.username, 'on', `>${LOGIN.password}`, ...rules];
