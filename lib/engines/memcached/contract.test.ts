import { describeContract } from '@/lib/engines/testing/contract';
import { startMemcached } from '@/lib/servers/local-server';
import { createMemcachedNode } from './node';
import { binaryClient } from './testing/binary-client';

const startWith = (args) => async (access) => {
  const server = await startMemcached(args);
  const endpoint = { host: server.host, port: server.port };
  const client = binaryClient(endpoint);
  const stop = () => {
    client.close();
    return server.stop();
  };
  return { node: createMemcachedNode(endpoint, access), client, server, stop };
};

describeContract('memcached', startWith([]));
describeContract('memcached that forbids listing and flushing', startWith(['-X', '-F']));
