import type { CacheNode } from '@/lib/engines/cache-node';
import { type Access, addressOf, type Endpoint, nodeIdOf } from '@/lib/engines/endpoint';
import { Fault, isFault } from '@/lib/model/fault';
import { capabilitiesOf } from './capabilities';
import { parseClientList } from './clients';
import type { RedisConnection } from './connection';
import { ownClientName } from './handshake';
import { databasesOf, parseInfo, readingOf } from './info';
import { describeKeys, unlinkKeys } from './keys';
import { RedisLink } from './link';
import { memoryOf } from './memory';
import { command, faultOf, isError, textOf, unexpectedReply } from './replies';
import { scanKeys } from './scan';
import { settingsOf } from './settings';
import { readValue } from './value';

async function askInfo(connection: RedisConnection, section: string) {
  const { replies, ...exchange } = await connection.exchange([command('INFO', section)]);
  const [reply] = replies;
  if (isError(reply)) throw faultOf(reply, 'INFO', connection.address);
  const text = textOf(reply);
  if (text === null) throw unexpectedReply('INFO', connection.address);
  return { info: parseInfo(text), ...exchange };
}

export function createRedisNode(endpoint: Endpoint, access: Access): CacheNode {
  const link = new RedisLink(endpoint, access);
  const defaultDb = access.db ?? 0;

  return {
    id: nodeIdOf(endpoint),
    address: addressOf(endpoint),
    statsGroups: ['general', 'settings'],
    listsFacts: false,

    capabilities: () => capabilitiesOf(link.probed.refusals),

    async read() {
      // One INFO, so that every counter is of the same instant. It does not count itself.
      const { info, ownBefore, sentAt, answeredAt } = await askInfo(await link.connectionFor('stats'), 'all');
      const reading = readingOf(info);
      reading.gauges.maxConnections ??= link.probed.maxConnections;
      if (link.probed.replica !== (reading.role === 'replica')) await link.probeAgain();
      return { ...reading, at: answeredAt, latencyMs: answeredAt - sentAt, own: ownBefore };
    },

    async stats(group) {
      if (group === 'general') return (await askInfo(await link.connectionFor('stats'), 'all')).info.stats;
      if (group !== 'settings') throw new Fault('unsupported', `Redis has no ${group} statistics.`);
      return settingsOf(await (await link.connection()).ask(command('CONFIG', 'GET', '*')));
    },

    details: async () => ({ panels: [], backends: [] }),
    slabs: () => Promise.reject(link.probed.refusals.slabs),
    memory: async () => memoryOf((await askInfo(await link.connectionFor('memory'), 'default')).info),
    databases: async () => databasesOf((await askInfo(await link.connectionFor('databases'), 'keyspace')).info),

    async connections() {
      const connection = await link.connectionFor('connections');
      const list = textOf(await connection.ask(command('CLIENT', 'LIST')));
      if (list === null) throw unexpectedReply('CLIENT LIST', connection.address);
      return parseClientList(list, ownClientName());
    },

    listKeys: async ({ db = defaultDb, ...request }, visit) =>
      scanKeys(await link.connectionFor('keys'), { ...request, db }, visit),
    describeKeys: async (keys, { db = defaultDb, facts }) => describeKeys(await link.connection(), keys, db, facts),
    readValue: async (key, { db = defaultDb, maxBytes }) => readValue(await link.connection(), key, db, maxBytes),
    deleteKeys: async (keys, { db = defaultDb }) => unlinkKeys(await link.connection(), keys, db),

    async flush({ db, delaySec }) {
      if (delaySec) throw link.probed.refusals.delayedFlush;
      const connection = await link.connectionFor('flush');
      const [reply] = await connection.send([command(db === undefined ? 'FLUSHALL' : 'FLUSHDB', 'ASYNC')], { db });
      if (!isError(reply)) return { note: 'The keys are gone. Redis frees their memory in the background.' };
      const fault = faultOf(reply, db === undefined ? 'FLUSHALL' : 'FLUSHDB', connection.address);
      if (isFault(fault, 'denied')) link.probed.refusals.flush = fault;
      throw fault;
    },

    close: () => link.close(),
  };
}
