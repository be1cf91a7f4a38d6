import { describeContract } from '@/lib/engines/testing/contract';
import { subjectOf, withClientCertificate, withLoginOnUnixSocket } from './testing/kinds';

describeContract('memcached by host name, over TLS with a client certificate', subjectOf(withClientCertificate));
describeContract('memcached on a Unix socket, with an ASCII login', subjectOf(withLoginOnUnixSocket));
