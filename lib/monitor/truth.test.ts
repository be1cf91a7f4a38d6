import { describe, test } from 'vitest';
import { expectTruth } from './testing/truth/harness';
import { memcachedUnderTrouble } from './testing/truth/memcached';
import { redisUnderTrouble } from './testing/truth/redis';

describe.each([memcachedUnderTrouble, redisUnderTrouble])('the dashboard agrees with a client of $engine', (engine) => {
  for (const trouble of engine.troubles) test(trouble.name, () => expectTruth(engine, trouble));
});
