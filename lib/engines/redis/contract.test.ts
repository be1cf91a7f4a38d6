import { describeContract } from '@/lib/engines/testing/contract';
import { aclUser, LOGIN, startRedisSubject } from './testing/redis-subject';

describeContract('Redis', (access) => startRedisSubject([], access));

describeContract('Redis with a password, an LFU policy and a chosen database', (access) =>
  startRedisSubject(['--requirepass', LOGIN.password, '--maxmemory-policy', 'allkeys-lfu'], {
    ...access,
    password: LOGIN.password,
    db: 5,
  }),
);

describeContract('Redis for a user without dangerous commands', (access) =>
  startRedisSubject(aclUser('~*', '+@all', '-@dangerous'), { ...access, ...LOGIN }),
);
