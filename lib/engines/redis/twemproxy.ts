import type { Reading } from '@/lib/engines/reading';
import type { NodeDetails } from '@/lib/model/details';
import { Fault, isFault } from '@/lib/model/fault';
import { assumedRefusals, type Probe } from './capabilities';
import type { RedisConnection } from './connection';
import { parseInfo, readingOf } from './info';
import { command, PROXY_ADVICE } from './replies';

/** Those of Cachescope's commands that twemproxy passes on. It hangs up on any that it does not know. */
export const FORWARDED: ReadonlySet<string> = new Set([
  ...['PING', 'EXISTS', 'TYPE', 'TTL', 'PTTL', 'STRLEN', 'GET', 'GETRANGE', 'SET', 'DEL', 'UNLINK', 'EVAL'],
  ...['EXPIRE', 'PEXPIRE', 'PERSIST', 'HLEN', 'HSCAN', 'LLEN', 'LRANGE', 'SCARD', 'SSCAN', 'ZCARD', 'ZRANGE', 'ZSCAN'],
  ...['HGET', 'LINDEX', 'SISMEMBER', 'ZSCORE', 'ZCOUNT', 'ZREVRANGE'],
]);

/** twemproxy never names itself. It answers PING and hangs up on INFO, where a Redis that withholds INFO says so. */
export function hangsUpOnInfo(connection: RedisConnection): Promise<boolean> {
  return connection.send([command('INFO', 'server')]).then(
    () => false,
    (fault) => isFault(fault, 'disconnected'),
  );
}

export function twemproxyProbe(): Probe {
  const lacks = (what: string) => new Fault('unsupported', `This is twemproxy, which cannot ${what}. ${PROXY_ADVICE}`);
  return {
    refusals: {
      ...assumedRefusals(),
      stats: lacks('give statistics on this port'),
      memory: lacks('show memory'),
      databases: lacks('list databases'),
      keys: lacks('list keys'),
      connections: lacks('list connections'),
      traffic: lacks('report the commands that pass through it'),
      flush: lacks('flush'),
    },
    restrictions: {},
    role: 'proxy',
    maxConnections: null,
  };
}

export const twemproxyReading = (): Omit<Reading, 'at' | 'latencyMs' | 'own'> => ({
  ...readingOf(parseInfo('')),
  product: 'twemproxy',
  role: 'proxy',
});

export const twemproxyDetails = (): NodeDetails => ({
  panels: [{ title: 'Proxy', facts: [{ label: 'Backends', text: `twemproxy does not reveal them. ${PROXY_ADVICE}` }] }],
  backends: [],
});
