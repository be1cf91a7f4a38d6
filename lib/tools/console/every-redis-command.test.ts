import { expect, test } from 'vitest';
import { offeredBy } from '../offered';
import { consoleAt, realRedis } from '../testing/nodes';

/**
 * A line for each command that may run, by the least role; all others must be refused. The keys are a string t, a hash
 * h, a list l, a set s, a sorted set z, places g, a HyperLogLog p, and a stream x with a group.
 */
const RUNS = {
  viewer: `INFO,PING,DBSIZE,TIME,ROLE,LASTSAVE,CONFIG GET port,MEMORY STATS,MEMORY DOCTOR,SLOWLOG LEN,LATENCY LATEST,
    LATENCY HISTORY command,COMMAND COUNT,PUBSUB NUMPAT,CLUSTER INFO,CLUSTER NODES,CLUSTER MYID,CLUSTER KEYSLOT a,
    CLUSTER COUNTKEYSINSLOT 1`,
  inspector: `SCAN 0 MATCH * COUNT 5,RANDOMKEY,TYPE t,EXISTS t,TTL t,PTTL t,EXPIRETIME t,PEXPIRETIME t,DUMP h,MEMORY USAGE t,
    OBJECT ENCODING t,OBJECT IDLETIME t,OBJECT FREQ t,OBJECT REFCOUNT t,GET t,MGET t h no,STRLEN t,GETRANGE t 0 -1,
    SUBSTR t 0 1,LCS t no,GETBIT t 1,BITCOUNT t,BITPOS t 1,BITFIELD_RO t GET u8 0,PFCOUNT p no,HGET h a,HMGET h a b,
    HGETALL h,HKEYS h,HVALS h,HLEN h,HEXISTS h a,HSTRLEN h a,HRANDFIELD h 2,HSCAN h 0,HTTL h FIELDS 1 a,
    HPTTL h FIELDS 1 a,HEXPIRETIME h FIELDS 1 a,HPEXPIRETIME h FIELDS 1 a,LLEN l,LRANGE l 0 -1,LINDEX l 0,LPOS l a,
    SCARD s,SISMEMBER s a,SMISMEMBER s a b,SMEMBERS s,SRANDMEMBER s,SSCAN s 0,SINTER no s,SUNION s no,SDIFF s no,
    SINTERCARD 2 s no,ZCARD z,ZSCORE z a,ZMSCORE z a,ZRANK z a,ZREVRANK z a,ZCOUNT z 0 9,ZLEXCOUNT z - +,
    ZRANGE z 0 -1 WITHSCORES,ZREVRANGE z 0 1,ZRANGEBYSCORE z 0 9,ZREVRANGEBYSCORE z 9 0,ZRANGEBYLEX z - +,
    ZREVRANGEBYLEX z + -,ZRANDMEMBER z,ZSCAN z 0,ZINTER 2 z s,ZUNION 2 z no,ZDIFF 2 z no,ZINTERCARD 1 z,GEOPOS g a,
    GEOHASH g a,GEODIST g a a km,GEOSEARCH g FROMLONLAT 1 1 BYRADIUS 9 km,XLEN x,XRANGE x - + COUNT 5,
    XREVRANGE x + - COUNT 5,XPENDING x group - + 5,XINFO STREAM x,XINFO GROUPS x,XINFO CONSUMERS x group,PUBSUB NUMSUB a`,
  operator: `SET t 1 EX 9 XX,SETNX t 1,SETEX t 9 1,PSETEX t 9000 1,MSET t 1 to 2,MSETNX to 1,GETSET t 1,GETDEL t,GETEX t EX 9,
    APPEND t 1,SETRANGE t 5 a,SETBIT t 99 1,BITFIELD t SET u8 #2 1,BITOP OR to t no,INCR t,DECR t,INCRBY t -2,DECRBY t 2,
    INCRBYFLOAT t 0.5,DEL t,UNLINK t,TOUCH t no,RENAME t to,RENAMENX t to,COPY h to,MOVE t 1,EXPIRE t 9,PEXPIRE t 9000,
    EXPIREAT t 1,PEXPIREAT t 1,PERSIST t,PFADD p b,PFMERGE to p,HSET h a 1,HSETNX h b 1,HMSET h a 1,HDEL h a,HINCRBY h a 1,
    HINCRBYFLOAT h a 1,HEXPIRE h 9 FIELDS 1 a,HPEXPIRE h 9 FIELDS 1 a,HEXPIREAT h 9 FIELDS 1 a,HPEXPIREAT h 9 FIELDS 1 a,
    HPERSIST h FIELDS 1 a,LPUSH l a,RPUSH l a,LPUSHX l a,RPUSHX l a,LPOP l,RPOP l 2,LMPOP 2 no l LEFT,LMOVE l to LEFT LEFT,
    RPOPLPUSH l to,LSET l 0 b,LINSERT l AFTER a b,LREM l 0 a,LTRIM l 0 0,SADD s b,SREM s a,SPOP s,SMOVE s to a,
    SINTERSTORE to s no,SUNIONSTORE to s no,SDIFFSTORE to s no,ZADD z 1 b,ZINCRBY z 1 a,ZREM z a,ZPOPMIN z,ZPOPMAX z,
    ZMPOP 1 z MIN,ZREMRANGEBYRANK z 0 1,ZREMRANGEBYSCORE z 0 1,ZREMRANGEBYLEX z - +,ZINTERSTORE to 2 z s,
    ZUNIONSTORE to 2 z no,ZDIFFSTORE to 1 z,ZRANGESTORE to z 0 1,GEOADD g 2 2 b,
    GEOSEARCHSTORE to g FROMLONLAT 1 1 BYRADIUS 9 km,XADD x * a 1,XDEL x 1-1,XTRIM x MAXLEN 0,XSETID x 9-9,XACK x group 1-1,
    XCLAIM x group c 0 1-1,XAUTOCLAIM x group c 0 0,XGROUP CREATE x new $,XGROUP SETID x group 0,XGROUP DESTROY x group,
    XGROUP CREATECONSUMER x group c,XGROUP DELCONSUMER x group c,PUBLISH a b,SPUBLISH a b`,
};
const BELOW = { inspector: 'viewer', operator: 'inspector' };
/** These need a cluster, or an LFU policy. */
const NOT_HERE = /cluster support disabled|LFU maxmemory policy/;

const fill = (redis) =>
  redis
    .multi()
    .flushall()
    .set('t', 1)
    .hset('h', 'a', 1)
    .rpush('l', 'a')
    .sadd('s', 'a')
    .zadd('z', 1, 'a')
    .geoadd('g', 1, 1, 'a')
    .pfadd('p', 'a')
    .xadd('x', '1-1', 'a', 1)
    .call('XGROUP', 'CREATE', 'x', 'group', 0)
    .exec();

test('each command that the server reports runs by its role or is refused, and none shows in the hit ratio', async () => {
  const { node, redis } = await realRedis();
  const run = consoleAt(node);
  const table = (await redis.command()).flatMap((entry) => (entry[9].length > 0 ? entry[9] : [entry]));
  const lines = Object.entries(RUNS).flatMap(([role, all]) => all.split(/,\s*/).map((line) => ({ role, line })));
  async function foreign() {
    const { counters, own } = await node.read();
    return [counters.hits - own.hits, counters.misses - own.misses];
  }
  const ran = [];
  for (const [reported, , flags] of table) {
    const name = reported.replace('|', ' ').toUpperCase();
    const { role, line } = lines.find(({ line }) => `${line} `.startsWith(`${name} `)) ?? {};
    if (!line) {
      expect.soft(await run(name), name).toMatch(/^bad-request: Refused: .+\. \w.+\.$/);
      continue;
    }
    ran.push(`${name} ${role}`);
    if (flags.includes('write')) expect.soft(role, name).toBe('operator');
    if (BELOW[role]) expect.soft(await consoleAt(node, BELOW[role])(line), line).toMatch(/^forbidden/);
    await fill(redis);
    const before = await foreign();
    const said = await consoleAt(node, role)(line);
    if (!NOT_HERE.test(said)) expect.soft(said, line).not.toMatch(/^[a-z-]+: /);
    await run(line.replace(/ [thlszgpx]\b/g, ' missing'));
    expect.soft(await foreign(), line).toEqual(before);
  }
  expect(table.length).toBeGreaterThan(340);
  expect((await offeredBy(node)).commands.map(({ name, needs }) => `${name} ${needs}`).sort()).toEqual(ran.sort());
}, 60_000);
