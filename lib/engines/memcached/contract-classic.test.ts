import { describeContract } from '@/lib/engines/testing/contract';
import { memcached14, serverless } from './testing/disguise';
import { behindTwemproxy, disguisedAs, subjectOf } from './testing/kinds';

describeContract('twemproxy before memcached', subjectOf(behindTwemproxy));
describeContract('a stand-in for memcached 1.4', subjectOf(disguisedAs(memcached14)));
describeContract('a stand-in for ElastiCache Serverless', subjectOf(disguisedAs(serverless)));
