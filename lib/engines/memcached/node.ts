import type { CacheNode, InDatabase } from '@/lib/engines/cache-node';
import { type Access, type Endpoint, nodeIdOf } from '@/lib/engines/endpoint';
import type { OwnTraffic } from '@/lib/engines/reading';
import { Fault, isFault } from '@/lib/model/fault';
import type { Stats } from '@/lib/model/stats';
import { capabilitiesOf, statsGroupsOf, statsRefused } from './capabilities';
import { connectionsOf } from './connections';
import { detailsOf } from './details';
import { Dialer } from './dialer';
import { flush } from './flush';
import { isProxy } from './identity';
import { deleteKeys, describeKeys, readValue } from './items/items';
import { streamValue } from './items/stream-value';
import { textStore } from './items/text-store';
import { itemWriter } from './items/writer';
import { Link } from './link';
import { KeyLister } from './listing/key-lister';
import { sliceRefusalOf } from './listing/slice';
import { pollCommand } from './poll';
import { isRefusal } from './reply-faults';
import { slabsOf } from './slabs';
import { statsCommand } from './stats';
import { memcachedTools } from './tools/tools';
import { captureTraffic } from './watch/capture';
import { enableEvictionEvents, watchVictims } from './watch/watch';

export function createMemcachedNode(endpoint: Endpoint, access: Access): CacheNode {
  const dialer = new Dialer(endpoint, access);
  const link = new Link(dialer);
  const lister = new KeyLister(dialer, link);
  const own: OwnTraffic = { ops: 0, hits: 0, misses: 0 };

  const lacks = (name: 'memory' | 'databases') => new Fault('unsupported', link.known.capabilities[name].reason ?? '');

  /** Ignoring a database would turn "flush database 3" into "flush everything". */
  function refuseDatabase({ db }: InDatabase): void {
    if (db) throw lacks('databases');
  }

  async function statsFor(name: 'slabs' | 'connections', group: 'slabs' | 'items' | 'conns'): Promise<Stats> {
    const { settings, identity } = await link.probed();
    // Only the kind of server and its version rule a group out for good: a refusal may pass.
    if (!capabilitiesOf(settings, identity)[name].available) await link.require(name);
    try {
      const stats = await link.send(statsCommand(group));
      if (group !== 'items') link.learn(name, { available: true });
      return stats;
    } catch (error) {
      if (!isRefusal(error)) throw error;
      const capability = statsRefused(group);
      link.learn(name, capability);
      throw new Fault(isFault(error, 'denied') ? 'denied' : 'unsupported', capability.reason);
    }
  }

  return {
    id: nodeIdOf(endpoint),
    address: dialer.address,
    get statsGroups() {
      return statsGroupsOf(link.known.identity);
    },
    listsFacts: true,

    capabilities: () => link.known.capabilities,
    async read() {
      const pipeline = await link.ready();
      if (link.known.identity.kind !== 'twemproxy') await link.require('stats');
      // The command is made once the connection is up, so that the latency leaves out connecting.
      return link.turns.take(() => pipeline.send(pollCommand(own, link.known)));
    },
    async stats(group) {
      await link.require('stats');
      const command = statsCommand(group);
      if (!statsGroupsOf(link.known.identity).includes(group)) {
        throw new Fault('unsupported', `This server has no "stats ${group}" that is safe to ask for.`);
      }
      // Nothing to mask: the settings name the files that hold secrets, never their contents.
      return link.send(command);
    },
    slabs: async () => slabsOf(...(await Promise.all([statsFor('slabs', 'slabs'), statsFor('slabs', 'items')]))),
    details: () => detailsOf(link),
    memory: () => Promise.reject(lacks('memory')),
    databases: () => Promise.reject(lacks('databases')),
    connections: async () => connectionsOf(await statsFor('connections', 'conns'), dialer.localAddresses()),

    async listKeys(request, visit) {
      refuseDatabase(request);
      return lister.list(request.signal, visit);
    },
    sliceRefusal: () => sliceRefusalOf(link.known),
    async readSlice(request, visit) {
      refuseDatabase(request);
      return lister.slice(request, visit);
    },
    async describeKeys(keys, request) {
      refuseDatabase(request);
      return describeKeys(link, keys, request.facts, own);
    },
    async readValue(key, request) {
      refuseDatabase(request);
      return readValue(link, key, request.maxBytes, own);
    },
    async streamValue(key, request) {
      refuseDatabase(request);
      return streamValue(link, key, own);
    },
    async deleteKeys(keys, request) {
      refuseDatabase(request);
      return deleteKeys(link, keys, own);
    },
    ...itemWriter(textStore(link, own), refuseDatabase),
    async flush(request) {
      refuseDatabase(request);
      return flush(link, request.delaySec);
    },
    async watchEvictions(listener, signal) {
      if (!isProxy((await link.probed()).identity)) return watchVictims(dialer, listener, signal);
      throw new Fault('unsupported', 'A proxy does not pass the watch command on. Add its backends as nodes.');
    },
    enableEvictionEvents,

    tools: () => memcachedTools(link, own),
    captureTraffic: (request, visit) => captureTraffic(link, own, request, visit),

    close() {
      lister.close();
      link.close();
    },
  };
}
