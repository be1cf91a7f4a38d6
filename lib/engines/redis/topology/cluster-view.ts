import { addressOf, type Endpoint } from '@/lib/engines/endpoint';
import { command, faultOf, isError, textOf } from '@/lib/engines/redis/replies';
import { isFault } from '@/lib/model/fault';
import { type ClusterNode, parseClusterNodes } from './cluster-nodes';
import type { Informants } from './informants';

/** What one server says: the nodes it knows, that it is in no cluster, or that it is in one and may not tell. */
export type ClusterView = ClusterNode[] | 'plain' | 'withheld';

const PASSING = /^(NOAUTH|LOADING|BUSY|MASTERDOWN|TRYAGAIN|CLUSTERDOWN)\b/;

async function askForView(informants: Informants, endpoint: Endpoint): Promise<ClusterView> {
  const [reply] = await informants.send(endpoint, [command('CLUSTER', 'NODES')]);
  if (!isError(reply)) {
    const nodes = parseClusterNodes(textOf(reply) ?? '');
    return nodes.length ? nodes : 'plain';
  }
  if (PASSING.test(reply.message)) throw faultOf(reply, 'CLUSTER NODES', addressOf(endpoint));
  if (!reply.message.startsWith('NOPERM')) return 'plain';
  // ASKING changes nothing, is outside @dangerous, and succeeds only in cluster mode.
  const [info, asking] = await informants.send(endpoint, [command('INFO', 'cluster'), command('ASKING')]);
  return textOf(info)?.includes('cluster_enabled:1') || textOf(asking) === 'OK' ? 'withheld' : 'plain';
}

/** twemproxy hangs up on a command that it does not know. Unlike a dying server it then answers PING, and does it again. */
export async function clusterViewOf(informants: Informants, endpoint: Endpoint): Promise<ClusterView> {
  const unlessHungUp = () =>
    askForView(informants, endpoint).catch((error: unknown) => {
      if (!isFault(error, 'disconnected')) throw error;
      return null;
    });
  const view = await unlessHungUp();
  if (view) return view;
  await informants.ping(endpoint);
  return (await unlessHungUp()) ?? 'plain';
}
