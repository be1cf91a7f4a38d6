import { describeContract } from '@/lib/engines/testing/contract';
import { overIpv6, plain, subjectOf } from './testing/kinds';

describeContract('memcached', subjectOf(plain([])));
describeContract('memcached over IPv6, started with -X, -F and -W', subjectOf(overIpv6(['-X', '-F', '-W'])));
describeContract('memcached without its crawler', subjectOf(plain(['-o', 'no_lru_crawler'])));
