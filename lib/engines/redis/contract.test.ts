import { describeContract } from '@/lib/engines/testing/contract';
import { aclUser, LOGIN, renamed, startRedisSubject, startTwemproxySubject } from './testing/redis-subject';

describeContract('Redis on IPv6 with a password, an LFU policy and a chosen database', (access) =>
  startRedisSubject(
    ['--requirepass', LOGIN.password, '--maxmemory-policy', 'allkeys-lfu'],
    { ...access, password: LOGIN.password, db: 5 },
    'ipv6',
  ),
);

describeContract('Redis behind TLS with a private CA, a client certificate and an ACL user', (access) =>
  startRedisSubject(['--requirepass', 'other', ...aclUser('~*', '+@all')], { ...access, ...LOGIN }, 'tls'),
);

describeContract('Redis on a Unix socket without CONFIG, CLIENT and MEMORY', (access) =>
  startRedisSubject(renamed('CONFIG', 'CLIENT', 'MEMORY'), access, 'unix'),
);

describeContract('Redis for a user without dangerous commands', (access) =>
  startRedisSubject(aclUser('~*', '+@all', '-@dangerous'), { ...access, ...LOGIN }),
);

describeContract('twemproxy before Redis', startTwemproxySubject);
