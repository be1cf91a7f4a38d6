import type { CacheNode } from '@/lib/engines/cache-node';
import type { Access, Endpoint } from '@/lib/engines/endpoint';
import type { OwnTraffic, Reading } from '@/lib/engines/reading';
import { Fault, isFault } from '@/lib/model/fault';
import { detectProtocol } from './any-protocol-detection';
import { Dialer } from './dialer';
import { createMemcachedNode } from './node';
import { isRefusal } from './reply-faults';
import { createSaslNode } from './sasl/node';

const leavesConnectionUp = (error: unknown) =>
  isRefusal(error) || isFault(error, 'bad-request', 'busy', 'cancelled', 'conflict', 'not-found', 'too-large');

/** A memcached node that finds out whether its server speaks text or SASL, and again after losing the connection. */
export function createAnyProtocolNode(endpoint: Endpoint, access: Access): CacheNode {
  const dialer = new Dialer(endpoint, access);
  const closing = new AbortController();
  const text = createMemcachedNode(endpoint, access);
  // The binary client would work on a server that came back without SASL, and hide that it can now list keys.
  const binary = createSaslNode(endpoint, access, () => {
    detected = null;
  });
  const ownByNode = new Map<CacheNode, OwnTraffic>();
  let current = text;
  let detected: Promise<CacheNode> | null = null;

  async function detect(): Promise<CacheNode> {
    current = (await detectProtocol(dialer, closing.signal)) === 'binary' ? binary : text;
    return current;
  }

  /** A call that fails is never tried on the other protocol. */
  async function run<T>(call: (node: CacheNode) => Promise<T>): Promise<T> {
    detected ??= detect();
    const used = detected;
    try {
      return await call(await used);
    } catch (error) {
      if (detected === used && !leavesConnectionUp(error)) detected = null;
      throw error;
    }
  }

  const forward =
    <Args extends unknown[], T>(method: (node: CacheNode) => (...args: Args) => Promise<T>) =>
    (...args: Args) =>
      run((node) => method(node).apply(node, args));

  /** Each client counts its own traffic, and the total must not fall when the other takes over. */
  async function read(node: CacheNode): Promise<Reading> {
    const reading = await node.read();
    ownByNode.set(node, reading.own);
    const total = (name: keyof OwnTraffic) => [...ownByNode.values()].reduce((sum, own) => sum + own[name], 0);
    return { ...reading, own: { ops: total('ops'), hits: total('hits'), misses: total('misses') } };
  }

  return {
    id: text.id,
    address: text.address,
    get statsGroups() {
      return current.statsGroups;
    },
    get listsFacts() {
      return current.listsFacts;
    },
    capabilities: () => current.capabilities(),

    read: () => run(read),
    stats: forward((node) => node.stats),
    slabs: forward((node) => node.slabs),
    memory: forward((node) => node.memory),
    databases: forward((node) => node.databases),
    connections: forward((node) => node.connections),
    details: forward((node) => node.details),
    listKeys: forward((node) => node.listKeys),
    sliceRefusal: () => current.sliceRefusal(),
    readSlice: forward((node) => node.readSlice),
    describeKeys: forward((node) => node.describeKeys),
    readValue: forward((node) => node.readValue),
    streamValue: forward((node) => node.streamValue),
    deleteKeys: forward((node) => node.deleteKeys),
    changeKey: forward((node) => node.changeKey),
    readMembers: forward((node) => node.readMembers),
    changeMember: forward((node) => node.changeMember),
    copyKeys: forward((node) => node.copyKeys),
    restoreKeys: forward((node) => node.restoreKeys),
    holdKey: forward((node) => node.holdKey),
    flush: forward((node) => node.flush),
    watchEvictions: forward((node) => node.watchEvictions),
    enableEvictionEvents: forward((node) => node.enableEvictionEvents),

    tools: forward((node) => node.tools),
    captureTraffic: forward((node) => node.captureTraffic),

    close() {
      closing.abort(new Fault('disconnected', `Cachescope has closed its connection to ${dialer.address}.`));
      text.close();
      binary.close();
    },
  };
}
