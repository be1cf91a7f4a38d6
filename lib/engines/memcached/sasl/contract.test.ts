import { engines } from '@/lib/engines/engines';
import { describeContract } from '@/lib/engines/testing/contract';
import { saslClient, startSasl } from './testing/servers';

const startWith = (options) => async (timing) => {
  const { server, endpoint, access } = await startSasl(options);
  const client = saslClient(endpoint, access);
  await client.ready;
  const stop = () => {
    client.close();
    return server.stop();
  };
  return { node: engines.memcached.createNode(endpoint, { ...access, ...timing }), client, server, stop };
};

describeContract('memcached with SASL', startWith({}));
describeContract('memcached with SASL over TLS', startWith({ tls: true }));
