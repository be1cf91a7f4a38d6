/** Why a Redis command is slow, and what to do. `byKey` marks those whose time grows with the size of their first key. */
interface Cost {
  byKey: boolean;
  remedy: string;
}

const byKey: [commands: string, remedy: string][] = [
  ['HGETALL HKEYS HVALS', 'Read only the fields that are needed with HMGET, or walk the hash with HSCAN.'],
  ['SMEMBERS', 'Test for a member with SISMEMBER, or walk the set with SSCAN.'],
  ['LRANGE ZRANGE ZREVRANGE ZRANGEBYSCORE ZREVRANGEBYSCORE ZRANGEBYLEX XRANGE XREVRANGE', 'Read shorter ranges.'],
  ['LREM LINSERT LPOS LINDEX LSET', 'It walks the list. A sorted set or a hash finds a member without doing so.'],
  ['LTRIM XTRIM ZREMRANGEBYSCORE ZREMRANGEBYRANK ZREMRANGEBYLEX', 'Trim more often, so that each call removes less.'],
  ['SINTER SUNION SDIFF SORT SORT_RO', 'Keep the result in a key of its own, or work it out on a replica.'],
  ['DEL', 'Use UNLINK, which frees the memory in the background.'],
  [
    'GET GETEX GETDEL GETSET SET SETEX PSETEX BITCOUNT DUMP RESTORE',
    'Compress the value, or split it over several keys.',
  ],
];

const otherwise: [commands: string, remedy: string][] = [
  ['KEYS', 'KEYS walks every key of the database. Use SCAN, which does it in steps.'],
  ['SCAN HSCAN SSCAN ZSCAN', 'Give it a smaller COUNT.'],
  ['EVAL EVALSHA EVAL_RO EVALSHA_RO FCALL FCALL_RO', 'A script runs to its end. Let each call do less.'],
  ['FLUSHALL FLUSHDB', 'Add ASYNC, which frees the memory in the background.'],
  ['SAVE', 'Use BGSAVE, which writes from another process.'],
  ['MGET MSET HMGET HMSET', 'Name fewer keys or fields in each call.'],
];

const rowsOf = (rows: [string, string][], byKey: boolean) =>
  rows.flatMap(([commands, remedy]) => commands.split(' ').map((name): [string, Cost] => [name, { byKey, remedy }]));

export const commandCosts: ReadonlyMap<string, Cost> = new Map([...rowsOf(byKey, true), ...rowsOf(otherwise, false)]);

/** What the slow log gives as the client of a command that a script ran. */
export const SCRIPT_CLIENT = '?:0';
