import type { EngineName } from '@/lib/model/cluster';

/** How each engine spells a fix that suits them all, and where the same figure means something else. */
interface Dialect {
  memoryLimit(megabytes: number): string;
  connectionLimit(count: number): string;
  persistentInPhp: string;
  privateBind: string;
  requireLogin: string;
  /** Whether its count of refused connections has no other cause than the limit. */
  refusesOnlyAtLimit: boolean;
}

export const dialects: Record<EngineName, Dialect> = {
  memcached: {
    memoryLimit: (megabytes) => `-m ${megabytes}`,
    connectionLimit: (count) => `-c ${count}`,
    persistentInPhp: "new Memcached('pool')",
    privateBind: '-l 127.0.0.1,PRIVATE_ADDRESS',
    requireLogin: '-S',
    refusesOnlyAtLimit: true,
  },
  redis: {
    memoryLimit: (megabytes) => `CONFIG SET maxmemory ${megabytes}mb`,
    connectionLimit: (count) => `CONFIG SET maxclients ${count}`,
    persistentInPhp: '$redis->pconnect($host, $port)',
    privateBind: 'bind 127.0.0.1 PRIVATE_ADDRESS',
    requireLogin: 'requirepass PASSWORD',
    // Redis also counts as rejected those that protected mode turns away.
    refusesOnlyAtLimit: false,
  },
};
