import type { MemoryBreakdown } from '@/lib/model/memory';
import { type Figure, sumKnown } from '@/lib/model/metrics';
import type { Stats } from '@/lib/model/stats';
import { databasesOf, figureOf, type Info } from './info';

/** What Redis adds up to `used_memory_overhead`, apart from its key tables, which have no figure of their own. */
const OVERHEADS = {
  'Server at start': ['used_memory_startup'],
  'Client buffers': ['mem_clients_normal'],
  Replication: ['mem_replication_backlog', 'mem_clients_slaves', 'mem_cluster_links'],
  'Append-only file buffer': ['mem_aof_buffer'],
  Scripts: ['used_memory_scripts'],
};

/** Redis takes its figures at different moments, so each is held to what is left and the data is the remainder. */
function partsOf(stats: Stats, usedBytes: number): MemoryBreakdown['parts'] {
  let left = usedBytes;
  const take = (name: string, wanted: Figure) => {
    const bytes = Math.max(0, Math.min(left, wanted ?? 0));
    left -= bytes;
    return { name, bytes };
  };
  const overheads = Object.entries(OVERHEADS).map(([name, fields]) =>
    take(name, sumKnown(fields.map((field) => figureOf(stats[field])))),
  );
  const overhead = figureOf(stats.used_memory_overhead);
  const tables = take('Key tables', overhead === null ? null : overhead - (usedBytes - left));
  const data = take(overhead === null ? 'Data and overhead' : 'Keys and values', left);
  return [data, tables, ...overheads].filter((part) => part.bytes > 0);
}

export function memoryOf(info: Info): MemoryBreakdown {
  const { stats } = info;
  const usedBytes = figureOf(stats.used_memory);
  return {
    usedBytes,
    limitBytes: figureOf(stats.maxmemory) || null,
    peakBytes: figureOf(stats.used_memory_peak),
    residentBytes: figureOf(stats.used_memory_rss),
    fragmentationRatio: figureOf(stats.mem_fragmentation_ratio),
    policy: stats.maxmemory_policy ?? null,
    parts: usedBytes === null ? [] : partsOf(stats, usedBytes),
    databases: databasesOf(info),
  };
}
