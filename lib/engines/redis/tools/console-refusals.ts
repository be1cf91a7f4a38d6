import type { CommandList } from '@/lib/engines/node-tools';
import { type CommandSpec, isFromModule } from '../command-table';

const BLOCKS = 'blocks until something happens. Use LRANGE or ZRANGE to look, or LPOP to take.';
const SCRIPTS = 'handles code that can block the server and do anything. Send plain commands one by one.';
const LASTS = 'needs a connection that lasts, and the console has none. Send the commands one by one.';
const LISTENS = 'takes the connection over, or lists channels without bounds. Use Pub/Sub in the Traffic tab.';

/** These hold whatever a server says of them, and where it says nothing. */
export const REFUSED: CommandList['refused'] = [
  { names: 'KEYS', why: 'blocks the server while it walks every key. Use SCAN or the Keys tab.' },
  { names: 'FLUSHALL,FLUSHDB,SWAPDB', why: 'takes every key away. Use Flush, which asks first.' },
  { names: 'SHUTDOWN', why: 'stops the server. Use its service manager.' },
  { names: 'DEBUG', why: 'can stall or crash the server. Use OBJECT ENCODING or MEMORY USAGE.' },
  { names: 'MONITOR,SYNC,PSYNC', why: 'takes the connection over and slows the server. Use the Traffic tab.' },
  {
    names: 'EVAL,EVALSHA,EVAL_RO,EVALSHA_RO,FCALL,FCALL_RO,SCRIPT,FUNCTION,MODULE',
    why: SCRIPTS,
  },
  {
    names: 'BLPOP,BRPOP,BLMOVE,BLMPOP,BRPOPLPUSH,BZPOPMIN,BZPOPMAX,BZMPOP,WAIT,WAITAOF',
    why: BLOCKS,
  },
  { names: 'XREAD,XREADGROUP', why: "can block, or take a consumer's entries. Use XRANGE." },
  { names: 'SUBSCRIBE,PSUBSCRIBE,SSUBSCRIBE', why: LISTENS },
  { names: 'SELECT', why: 'would not last to the next command. Choose the database beside the prompt.' },
  {
    names: 'MULTI,EXEC,DISCARD,WATCH,UNWATCH',
    why: LASTS,
  },
  {
    names: 'AUTH,HELLO,RESET,QUIT,ACL',
    why: "deals with logins. Change the user in the cluster's settings, and manage users with redis-cli.",
  },
  {
    names: 'CONFIG SET,CONFIG REWRITE,CONFIG RESETSTAT',
    why: 'reconfigures the server. Use Memory limit or Reset statistics, which ask first, or edit redis.conf.',
  },
  {
    names: 'REPLICAOF,SLAVEOF,FAILOVER,MIGRATE,CLUSTER',
    why: 'can change where data lives. Use CLUSTER INFO, CLUSTER NODES or ROLE to look.',
  },
  { names: 'SAVE,BGSAVE,BGREWRITEAOF', why: 'blocks or forks the server. Use INFO persistence to look.' },
  { names: 'CLIENT', why: 'can pause or drop every client. Use the Connections tab.' },
  { names: 'SLOWLOG GET,SLOWLOG RESET', why: 'can show passwords or lose the log. Use the Slow log view.' },

  {
    names: 'SORT,SORT_RO',
    why: 'stalls the server while it sorts, and can read any other key. Use LRANGE, SSCAN or ZRANGE.',
  },
  {
    names: 'GEORADIUS,GEORADIUSBYMEMBER,GEORADIUS_RO,GEORADIUSBYMEMBER_RO',
    why: 'is deprecated. Use GEOSEARCH or GEOSEARCHSTORE.',
  },
  { names: 'RESTORE,RESTORE-ASKING', why: 'loads bytes that can crash the server. Use Import on the Keys tab.' },
  { names: 'PUBSUB', why: LISTENS },
];

const BY_TRAIT: [traits: string[], why: string][] = [
  [['blocking', '@blocking'], BLOCKS],
  [['@scripting'], SCRIPTS],
  [['admin', '@admin', '@dangerous'], 'administers the server, or is marked as dangerous by it. Use redis-cli.'],
  [['pubsub', '@pubsub'], LISTENS],
  [['@transaction', '@connection'], LASTS],
];

/** Why a command that the console has no rule for may not run; null for a quick read or write of keys. */
export function refusalBy(spec: CommandSpec): string | null {
  const { traits, keys } = spec;
  const why = BY_TRAIT.find(([marks]) => marks.some((mark) => traits.has(mark)))?.[1];
  if (why) return why;
  if (isFromModule(spec))
    return 'comes from a module, and nothing tells what it costs. Use the Keys tab, or redis-cli.';
  if (!keys || !(traits.has('readonly') || traits.has('write')))
    return 'neither reads nor writes a key. Use redis-cli.';
  return traits.has('fast') ? null : 'is marked as slow by the server, and the console cannot bound it. Use redis-cli.';
}
