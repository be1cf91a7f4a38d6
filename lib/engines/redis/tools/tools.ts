import { type NodeTools, noTools } from '@/lib/engines/node-tools';
import { sentOnce } from '@/lib/engines/write-faults';
import type { Stats } from '@/lib/model/stats';
import { type CommandStat, MB } from '@/lib/model/tools';
import { askInfo } from '../figures';
import { fieldsOf, figureOf } from '../info';
import type { RedisLink } from '../link';
import { command, faultOf, isError, PROXY_ADVICE, type Reply } from '../replies';
import { consoleOf } from './console';
import { slowLogOf } from './slow-log';

function millisOf(micros: string | undefined) {
  const figure = figureOf(micros);
  return figure === null ? null : figure / 1000;
}

function commandStatsOf(stats: Stats): CommandStat[] {
  const commands = Object.entries(stats).flatMap(([stat, text]) => {
    const name = /^cmdstat_(.+)/.exec(stat)?.[1];
    if (!name) return [];
    const fields = fieldsOf(text);
    return {
      name: name.replace('|', ' ').toUpperCase(),
      calls: figureOf(fields.calls),
      totalMs: millisOf(fields.usec),
      meanMs: millisOf(fields.usec_per_call),
      p99Ms: millisOf(fieldsOf(stats[`latency_percentiles_usec_${name}`] ?? '').p99),
      rejected: figureOf(fields.rejected_calls),
      failed: figureOf(fields.failed_calls),
    };
  });
  return commands.sort((a, b) => (b.totalMs ?? 0) - (a.totalMs ?? 0));
}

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
    slowLog: async () => slowLogOf(await link.connection()),
    commandStats:
      refusals.stats?.message ??
      (async () => commandStatsOf((await askInfo(await link.connection(), 'all')).info.stats)),
    console: consoleOf(link, defaultDb),
  };
}
