import type { Endpoint } from '@/lib/engines/endpoint';
import { Fault } from '@/lib/model/fault';
import type { Stats } from '@/lib/model/stats';
import { productOf } from '../product';

const BILLED_HOST = /(\.upstash\.io|\.serverless\.[\w.-]+\.amazonaws\.com(\.cn)?)\.?$/i;

const billed = () =>
  new Fault('unsupported', 'This service bills for commands, and each sample would send tens of thousands.');

/** What a server's INFO rules out. */
export function productRefusal(stats: Stats): Fault | null {
  if ('upstash_version' in stats) return billed();
  if (productOf(stats).product !== 'Dragonfly') return null;
  return new Fault('unsupported', "Dragonfly's SCAN goes shard by shard, so a part of a scan is no fair sample.");
}

/** Known before the first connection. */
export const hostRefusal = (endpoint: Endpoint): Fault | null =>
  'host' in endpoint && BILLED_HOST.test(endpoint.host) ? billed() : null;
