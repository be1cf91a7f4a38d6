import { describe, expect, test } from 'vitest';
import { redisForTest } from '@/lib/engines/redis/testing/redis-subject';
import { expectTruth } from './testing/truth/harness';
import { memcachedUnderTrouble } from './testing/truth/memcached';
import { redisUnderTrouble } from './testing/truth/redis';

describe.each([memcachedUnderTrouble, redisUnderTrouble])('the dashboard agrees with a client of $engine', (engine) => {
  for (const trouble of engine.troubles) test(trouble.name, () => expectTruth(engine, trouble));
});

test('the idle time of an integer that Redis shares between keys is unknown', async () => {
  const { node, redis } = await redisForTest();
  await redis.mset('shared', 7, 'own', 70_000);
  const facts = await node.describeKeys([Buffer.from('shared'), Buffer.from('own')], { facts: ['idle'] });
  expect(facts).toMatchObject([{ idleSec: null }, { idleSec: expect.any(Number) }]);
});
