import { type NodeTools, noTools } from '@/lib/engines/node-tools';
import { sentOnce } from '@/lib/engines/write-faults';
import { MB } from '@/lib/model/tools';
import { askInfo } from '../figures';
import type { RedisLink } from '../link';
import { command, faultOf, isError, PROXY_ADVICE, type Reply } from '../replies';
import { consoleOf } from './console';
import { commandStatsOf, latencyEventsOf } from './latency';
import { slowLogOf } from './slow-log';

export async function redisTools(link: RedisLink, defaultDb: number): Promise<NodeTools> {
  if ((await link.connection()).forwarded) return noTools(`This is twemproxy. ${PROXY_ADVICE}`);
  const { refusals, restrictions } = link.probed;

  async function change(name: string, sub: string, ...args: (string | number)[]): Promise<Reply> {
    const connection = await link.connection();
    const [reply = null] = await sentOnce('change', connection.send([command(name, sub, ...args)]));
    if (isError(reply)) throw faultOf(reply, `${name} ${sub}`, connection.address);
    return reply;
  }

  return {
    slabMover: refusals.slabs?.message ?? 'Redis has no slabs.',
    memoryLimit: restrictions.Settings?.message ?? {
      minMegabytes: 1,
      belowUsed: 'Redis evicts keys at once until it fits, or refuses writes if its policy lets it evict no more.',
      toKeep: 'To keep it, change maxmemory in redis.conf.',
      set: async (megabytes) => void (await change('CONFIG', 'SET', 'maxmemory', megabytes * MB)),
    },
    resetStats: async () => void (await change('CONFIG', 'RESETSTAT')),
    disconnect:
      refusals.connections?.message ??
      (async (id, address) => (await change('CLIENT', 'KILL', 'ID', id, 'ADDR', address)) === 1),
    slowLog: async (settings) => slowLogOf(await link.connection(), settings),
    commandStats:
      refusals.stats?.message ?? (async () => commandStatsOf((await askInfo(await link.connection(), 'all')).info)),
    latencyEvents: async () => latencyEventsOf(await link.connection()),
    console: consoleOf(link, defaultDb),
  };
}
