import { unknownMetrics } from '@/lib/model/metrics';

export const MB = 2 ** 20;

const defaults = {
  memcached: {
    stats: { store_too_large: '0', cmd_set: '1000' },
    settings: {
      ...{ inter: '127.0.0.1', udpport: '0', domain_socket: 'NULL', slab_reassign: 'yes', slab_automove: '1' },
      ...{ growth_factor: '1.25', chunk_size: '48', slab_chunk_max: '524288', item_size_max: '1048576' },
    },
  },
  redis: {
    stats: {
      ...{ maxmemory: `${64 * MB}`, maxmemory_policy: 'allkeys-lru', total_system_memory: `${8192 * MB}` },
      ...{ used_memory: `${MB}`, used_memory_rss: `${12 * MB}`, mem_allocator: 'jemalloc-5.3.0' },
    },
    settings: { bind: '127.0.0.1 -::1', port: '6379', requirepass: '', 'protected-mode': 'no' },
  },
};

/** A healthy node, but for `changes`. */
export function nodeFacts(engine, changes = {}) {
  const { id = 'a', stats, settings, metrics, recent, version = '7.0.15', facts } = changes;
  const gauges = {
    items: 5000,
    usedBytes: 16 * MB,
    limitBytes: 64 * MB,
    memoryRatio: 0.25,
    connections: 10,
    saveFailed: 0,
  };
  const rates = { opsPerSec: 1000, hitsPerSec: 950, missesPerSec: 50, evictionsPerSec: 0, newConnectionsPerSec: 0 };
  return {
    ...{ id, address: `${id}:1`, engine, role: 'primary', login: null, evicting: null },
    poll: {
      value: {
        stats: { ...defaults[engine].stats, ...stats },
        metrics: { ...unknownMetrics, ...gauges, ...metrics },
        version,
        maxConnections: 1024,
        refusedFor: [],
        failedSaves: [],
      },
    },
    settings: { value: { ...defaults[engine].settings, ...settings } },
    slabs: { value: [] },
    sizes: { value: {} },
    slowness: { value: { commands: [], hugeKeys: [] } },
    databases: { value: [{ db: 0, keys: 100, expiring: 10 }] },
    recent: { value: { seconds: 900, peakConnections: 10, refusedWritesPerSec: 0, ...rates, ...recent } },
    ...facts,
  };
}
