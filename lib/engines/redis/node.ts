import type { CacheNode } from '@/lib/engines/cache-node';
import { type Access, addressOf, type Endpoint, nodeIdOf } from '@/lib/engines/endpoint';
import { Fault, isFault } from '@/lib/model/fault';
import { capabilitiesOf, settingsRefusal } from './capabilities';
import { parseClientList } from './clients';
import { askInfo, details, read } from './figures';
import { ownClientName } from './handshake';
import { databasesOf } from './info';
import { describeKeys, unlinkKeys } from './keys';
import { RedisLink } from './link';
import { memoryOf } from './memory';
import { command, faultOf, isError, textOf, unexpectedReply } from './replies';
import { scanKeys } from './scan';
import { settingsOf } from './settings';
import { readValue } from './value';

/** A change whose answer was lost is never sent again, so the operator must hear that its outcome is open. */
async function sentOnce<T>(what: string, change: Promise<T>): Promise<T> {
  try {
    return await change;
  } catch (error) {
    if (!isFault(error, 'timeout', 'disconnected', 'bad-reply', 'too-large')) throw error;
    throw new Fault(error.code, `${error.message} The ${what} may have happened, and was not sent again.`);
  }
}

export function createRedisNode(endpoint: Endpoint, access: Access): CacheNode {
  const link = new RedisLink(endpoint, access);
  const defaultDb = access.db ?? 0;
  const infoFor = async (capability: 'stats' | 'memory' | 'databases', section?: string) =>
    (await link.using(capability, (connection) => askInfo(connection, section))).info;

  return {
    id: nodeIdOf(endpoint),
    address: addressOf(endpoint),
    statsGroups: ['general', 'settings'],
    listsFacts: false,

    capabilities: () => capabilitiesOf(link.probed.refusals),

    read: () => read(link),

    async stats(group) {
      if (group === 'general') return (await infoFor('stats', 'all')).stats;
      if (group !== 'settings') throw new Fault('unsupported', `Redis has no ${group} statistics.`);
      const connection = await link.connection();
      const [reply = null] = await connection.send([command('CONFIG', 'GET', '*')]);
      const fault = settingsRefusal(reply) ?? (isError(reply) && faultOf(reply, 'CONFIG GET', connection.address));
      if (fault) throw fault;
      return settingsOf(reply);
    },

    details: () => details(link),
    slabs: () => Promise.reject(link.probed.refusals.slabs),
    memory: async () => memoryOf(await infoFor('memory')),
    databases: async () => databasesOf(await infoFor('databases', 'keyspace')),

    connections: () =>
      link.using('connections', async (connection) => {
        const [reply] = await connection.send([command('CLIENT', 'LIST')]);
        if (isError(reply)) throw faultOf(reply, 'CLIENT LIST', connection.address);
        const list = textOf(reply);
        if (list === null) throw unexpectedReply('CLIENT LIST', connection.address);
        return parseClientList(list, ownClientName());
      }),

    listKeys: async ({ db = defaultDb, ...request }, visit) =>
      link.using('keys', (connection) => scanKeys(connection, { ...request, db }, visit)),
    describeKeys: async (keys, { db = defaultDb, facts }) => describeKeys(await link.connection(), keys, db, facts),
    readValue: async (key, { db = defaultDb, maxBytes }) => readValue(await link.connection(), key, db, maxBytes),
    deleteKeys: async (keys, { db = defaultDb }) => sentOnce('deletion', unlinkKeys(await link.connection(), keys, db)),

    async flush({ db, delaySec }) {
      if (delaySec) throw link.probed.refusals.delayedFlush;
      const connection = await link.connectionFor('flush');
      const name = db === undefined ? 'FLUSHALL' : 'FLUSHDB';
      const [reply] = await sentOnce('flush', connection.send([command(name, 'ASYNC')], { db }));
      if (!isError(reply)) return { note: 'The keys are gone. Redis frees their memory in the background.' };
      const fault = faultOf(reply, name, connection.address);
      if (isFault(fault, 'denied')) link.probed.refusals.flush = fault;
      throw fault;
    },

    close: () => link.close(),
  };
}
