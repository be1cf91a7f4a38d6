import type { CacheNode } from '@/lib/engines/cache-node';
import { type Access, addressOf, type Endpoint, nodeIdOf } from '@/lib/engines/endpoint';
import { sentOnce } from '@/lib/engines/write-faults';
import { Fault, isFault } from '@/lib/model/fault';
import { capabilitiesOf, settingsRefusal } from './capabilities';
import { captureTraffic } from './capture/capture';
import { enableEvictionEvents, watchVictims } from './capture/eviction-events';
import { CLIENT_LINE_BYTES, parseClientList } from './clients';
import { askInfo, details, read } from './figures';
import { ownClientName } from './handshake';
import { noRoomFor } from './headroom';
import { databasesOf } from './info';
import { changeKey } from './keys/change-key';
import { changeMember } from './keys/change-member';
import { copyKeys, restoreKeys, sizeKey } from './keys/copies';
import { countBits } from './keys/count-bits';
import { countMembers } from './keys/count-members';
import { holdKey } from './keys/hold-key';
import { describeKeys, unlinkKeys } from './keys/keys';
import { readMembers } from './keys/member-page';
import { readMember } from './keys/one-member';
import { relocateKey } from './keys/relocate';
import { scanKeys } from './keys/scan';
import { streamString } from './keys/string-pieces';
import { readValue } from './keys/value';
import { RedisLink } from './link';
import { memoryOf } from './memory';
import { redisMessaging } from './messaging/messaging';
import { command, faultOf, isError, textOf, unexpectedReply } from './replies';
import { redisSlices } from './slice/slice';
import { settingsOf } from './tools/settings';
import { redisTools } from './tools/tools';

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
    messaging: redisMessaging(link, defaultDb),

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
        const reader = await link.reader();
        const clients = link.probed.refusals.stats
          ? 0
          : Number((await infoFor('stats', 'clients')).stats.connected_clients);
        const refusal = noRoomFor('The list of clients', (clients || 0) * CLIENT_LINE_BYTES, await reader.room());
        if (refusal) throw refusal;
        const [reply] = await reader.send([command('CLIENT', 'LIST')]);
        if (isError(reply)) throw faultOf(reply, 'CLIENT LIST', connection.address);
        const list = textOf(reply);
        if (list === null) throw unexpectedReply('CLIENT LIST', connection.address);
        return parseClientList(list, ownClientName());
      }),

    listKeys: async ({ db = defaultDb, ...request }, visit) =>
      link.using('keys', async () => scanKeys(await link.reader(), { ...request, db }, visit)),
    ...redisSlices(link, endpoint),
    describeKeys: async (keys, { db = defaultDb, facts }) => describeKeys(await link.reader(), keys, db, facts),
    readValue: async (key, { db = defaultDb, maxBytes }) => readValue(await link.reader(), key, db, maxBytes),
    streamValue: async (key, { db = defaultDb }) => streamString(await link.reader(), key, db),
    deleteKeys: async (keys, { db = defaultDb }) => sentOnce('deletion', unlinkKeys(await link.connection(), keys, db)),
    changeKey: async (key, change, { db = defaultDb, version }) =>
      changeKey(await link.keyConnection(), key, change, db, version),
    readMembers: async (key, { db = defaultDb, ...page }) => readMembers(await link.reader(), key, { ...page, db }),
    readMember: async (key, { db = defaultDb, ref }) => readMember(await link.reader(), key, db, ref),
    changeMember: async (key, change, { db = defaultDb }) => changeMember(await link.keyConnection(), key, change, db),
    copyKeys: async (keys, { db = defaultDb, maxBytes }) => copyKeys(await link.reader(), keys, db, maxBytes),
    restoreKeys: async (copies, { db = defaultDb, overwrite }) =>
      restoreKeys(await link.connection(), copies, db, overwrite),
    sizeKey: async (key, { db = defaultDb }) => sizeKey(await link.reader(), key, db),
    relocateKey: async (key, { db = defaultDb, toDb = defaultDb, ...relocation }) =>
      relocateKey(await link.keyConnection(), key, { ...relocation, db, toDb }),
    holdKey: async (key, { db = defaultDb, maxBytes }) => holdKey(await link.reader(), key, db, maxBytes),
    countMembers: async (collections, { db = defaultDb }) => countMembers(await link.reader(), collections, db),
    countBits: async (key, { db = defaultDb, bytes }) => countBits(await link.reader(), key, db, bytes),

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

    watchEvictions: (listener, signal) => watchVictims(link, listener, signal),
    enableEvictionEvents: () => enableEvictionEvents(link),

    tools: () => redisTools(link, defaultDb),
    captureTraffic: (request, visit) => captureTraffic(link, request, visit),

    close: () => link.close(),
  };
}
