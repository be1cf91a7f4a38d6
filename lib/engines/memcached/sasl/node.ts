import type { CacheNode, InDatabase, KeyFacts } from '@/lib/engines/cache-node';
import { type Access, type Endpoint, nodeIdOf } from '@/lib/engines/endpoint';
import type { OwnTraffic } from '@/lib/engines/reading';
import { mapBatches } from '@/lib/model/batches';
import type { Capabilities } from '@/lib/model/cluster';
import { Fault } from '@/lib/model/fault';
import type { StatsGroup } from '@/lib/model/stats';
import { Dialer } from '../dialer';
import { flushAfter } from '../flush';
import { wholeValue } from '../items/whole-value';
import { itemWriter } from '../items/writer';
import { needsItemStats } from '../losses';
import { readingOf } from '../poll';
import { slabsOf } from '../slabs';
import { enableEvictionEvents } from '../watch/watch';
import { binaryStore } from './binary-store';
import type { BinaryCommand } from './channel';
import { deleteCommand, flushCommand, getCommand, statsCommand, unknownFacts } from './commands';
import { SaslLink } from './link';
import { saslTools } from './tools';

/** Small enough that a poll waits only briefly behind one batch. */
const BATCH_KEYS = 200;

/** A server that speaks only the binary protocol: `memcached -S`. `onDrop` is called when a connection to it ends. */
export function createSaslNode(endpoint: Endpoint, access: Access, onDrop: () => void): CacheNode {
  const dialer = new Dialer(endpoint, access);
  const link = new SaslLink(dialer, access, onDrop);
  const own: OwnTraffic = { ops: 0, hits: 0, misses: 0 };

  const lacks = (name: keyof Capabilities) => new Fault('unsupported', link.capabilities[name].reason ?? '');

  async function readyFor(name: 'stats' | 'slabs') {
    const channel = await link.ready();
    if (!link.capabilities[name].available) throw lacks(name);
    return channel;
  }

  async function stats(group: StatsGroup) {
    const command = statsCommand(group, (figures) => figures);
    const channel = await readyFor(group === 'slabs' ? 'slabs' : 'stats');
    if (link.statsGroups.includes(group)) return channel.send(command);
    throw new Fault('unsupported', `"stats ${group}" would stall a server this old. Upgrade memcached.`);
  }

  /** Ignoring a database would turn "flush database 3" into "flush everything". */
  function refuseDatabase({ db }: InDatabase): void {
    if (db) throw lacks('databases');
  }

  const inBatches = <T>(commands: BinaryCommand<T>[]): Promise<T[]> =>
    mapBatches(commands, BATCH_KEYS, (batch) => Promise.all(batch.map((command) => link.send(command))));

  return {
    id: nodeIdOf(endpoint),
    address: dialer.address,
    get statsGroups() {
      return link.statsGroups;
    },
    listsFacts: false,

    capabilities: () => link.capabilities,
    async read() {
      const channel = await readyFor('stats');
      const items = needsItemStats(link.settings) ? await stats('items') : {};
      return link.turns.take(async () => {
        const sentAt = performance.now();
        return channel.send(
          statsCommand('general', (figures) => readingOf(figures, items, link.settings, own, sentAt)),
        );
      });
    },
    stats,
    slabs: async () => slabsOf(...(await Promise.all([stats('slabs'), stats('items')]))),
    details: async () => ({ panels: [], backends: [] }),
    memory: () => Promise.reject(lacks('memory')),
    databases: () => Promise.reject(lacks('databases')),
    connections: () => Promise.reject(lacks('connections')),
    listKeys: () => Promise.reject(lacks('keys')),
    sliceRefusal: () => lacks('keys').message,
    readSlice: () => Promise.reject(lacks('keys')),

    // Only a read can tell whether a key is there. Its value is skipped as it arrives.
    async describeKeys(keys, request): Promise<(KeyFacts | null)[]> {
      refuseDatabase(request);
      const values = await mapBatches(
        keys.map((key) => getCommand(key, 0, own)),
        BATCH_KEYS,
        (batch) => Promise.all(batch.map((command) => link.fetch(command))),
      );
      return values.map(
        (value) => value && { ...unknownFacts, type: request.facts.includes('type') ? value.type : null },
      );
    },
    async readValue(key, request) {
      refuseDatabase(request);
      return link.fetch(getCommand(key, Math.max(0, request.maxBytes), own));
    },
    async streamValue(key, request) {
      refuseDatabase(request);
      return wholeValue((maxBytes) => link.fetch(getCommand(key, maxBytes, own)));
    },
    async deleteKeys(keys, request) {
      refuseDatabase(request);
      return inBatches(keys.map((key) => deleteCommand(key, own)));
    },
    ...itemWriter(binaryStore(link, own), refuseDatabase),
    async flush(request) {
      refuseDatabase(request);
      return flushAfter(request.delaySec ?? 0, (delaySec) => link.send(flushCommand(delaySec)));
    },
    watchEvictions: () =>
      Promise.reject(
        new Fault('unsupported', 'With SASL, memcached speaks only its binary protocol, which has no watch command.'),
      ),
    enableEvictionEvents,

    tools: () => saslTools(link),
    captureTraffic: () => Promise.reject(lacks('traffic')),

    close: () => link.close(),
  };
}
