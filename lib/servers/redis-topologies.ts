import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { freePort, type LocalServer, startRedis, startServer } from './local-server';

/** Real Redis Clusters and Sentinel groups on loopback ports, for the tests. Needs Redis 7. */

const SLOTS = 16_384;
const SETTLE_TIMEOUT_MS = 40_000;
const QUICK_SYNC = ['--repl-diskless-sync-delay', '0'];

export interface RedisProcess extends LocalServer {
  address: string;
  /** Sends one command on a new connection, so that it works after a restart. */
  call(name: string, ...args: (string | number | Buffer)[]): Promise<unknown>;
}

export function withCalls(server: LocalServer, password?: string): RedisProcess {
  const { host, port } = server;
  return {
    ...server,
    address: `${host}:${port}`,
    async call(name, ...args) {
      const options = { protocol: 2, enableReadyCheck: false, disableClientInfo: true, retryStrategy: null } as const;
      const client = new Redis({ host, port, password, ...options }).on('error', () => {});
      return client.call(name, ...args).finally(() => client.disconnect());
    },
  };
}

async function until(what: string, holds: () => Promise<boolean>): Promise<void> {
  const deadline = Date.now() + SETTLE_TIMEOUT_MS;
  while (!(await holds())) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting until ${what}.`);
    await sleep(50);
  }
}

const allSay = async (nodes: RedisProcess[], question: [string, ...string[]], holds: (reply: string) => boolean) =>
  (await Promise.all(nodes.map((node) => node.call(...question)))).every((reply) => holds(String(reply)));

const synced = (replica: RedisProcess) =>
  until('the replica is in step', () =>
    allSay([replica], ['INFO', 'replication'], (info) => info.includes('master_link_status:up')),
  );

export type ClusterProcess = RedisProcess & { id: string; busPort: number };

/** A node in cluster mode that knows no other and has no slots. */
export async function startClusterNode(args: string[] = []): Promise<ClusterProcess> {
  // The default bus port, 10,000 higher, may be taken or out of range.
  const busPort = await freePort();
  const mode = ['--cluster-enabled', 'yes', '--cluster-port', String(busPort), '--cluster-node-timeout', '3000'];
  const node = withCalls(await startRedis([...mode, '--cluster-require-full-coverage', 'no', ...QUICK_SYNC, ...args]));
  return { ...node, busPort, id: String(await node.call('CLUSTER', 'MYID')) };
}

/** Replica `n` follows primary `n`. */
export async function startRedisCluster({ primaries: count = 3, replicas: copies = 0, args = [] as string[] } = {}) {
  const nodes = await Promise.all(Array.from({ length: count + copies }, () => startClusterNode(args)));
  const [primaries, replicas] = [nodes.slice(0, count), nodes.slice(count)];
  const meet = (node: ClusterProcess, others: ClusterProcess[]) =>
    Promise.all(others.map(({ host, port, busPort }) => node.call('CLUSTER', 'MEET', host, port, busPort)));
  const acquainted = () =>
    until('all nodes know each other', () =>
      allSay(nodes, ['CLUSTER', 'NODES'], (view) => nodes.every(({ id }) => view.includes(id))),
    );
  const healthy = (info: string) => info.includes('cluster_state:ok') && info.includes(`cluster_slots_ok:${SLOTS}`);

  for (const [at, node] of primaries.entries()) {
    const first = (index: number) => Math.round((index * SLOTS) / count);
    await node.call('CLUSTER', 'SET-CONFIG-EPOCH', at + 1);
    await node.call('CLUSTER', 'ADDSLOTSRANGE', first(at), first(at + 1) - 1);
  }
  for (const [at, node] of nodes.entries()) await meet(node, nodes.slice(0, at));
  await acquainted();
  for (const [at, replica] of replicas.entries()) await replica.call('CLUSTER', 'REPLICATE', primaries[at]?.id ?? '');
  await Promise.all(replicas.map(synced));
  await until('all know the replicas', () =>
    allSay(nodes, ['CLUSTER', 'NODES'], (view) => view.split('slave').length === copies + 1),
  );
  await until('the cluster is ready', () => allSay(nodes, ['CLUSTER', 'INFO'], healthy));

  return {
    nodes,
    primaries,
    replicas,
    /** Writes each key to whichever primary takes it, and gives those primaries. */
    async put(keys: string[]): Promise<ClusterProcess[]> {
      const owners: ClusterProcess[] = [];
      for (const node of primaries) {
        const client = new Redis({ host: node.host, port: node.port, retryStrategy: null }).on('error', () => {});
        const writes = await Promise.allSettled(keys.map((key) => client.set(key, `value of ${key}`)));
        client.disconnect();
        for (const [at, { status }] of writes.entries()) if (status === 'fulfilled') owners[at] = node;
      }
      if (keys.some((_, at) => !owners[at])) throw new Error('No primary took some of the keys.');
      return owners;
    },
    /** Adds a primary without slots. */
    async addNode(): Promise<ClusterProcess> {
      const node = await startClusterNode(args);
      const others = [...nodes];
      nodes.push(node);
      await meet(node, others);
      await acquainted();
      await until('the new node is ready', () => allSay([node], ['CLUSTER', 'INFO'], healthy));
      return node;
    },
    stop: async () => void (await Promise.all(nodes.map((node) => node.stop()))),
  };
}

/** A primary, its replica and three Sentinels with a quorum of two. The servers and the Sentinels differ in password. */
export async function startSentinelGroup(master: string, passwords: { redis: string; sentinel: string }) {
  const login = ['--requirepass', passwords.redis, '--masterauth', passwords.redis, ...QUICK_SYNC];
  const primary = withCalls(await startRedis(login), passwords.redis);
  const follow = ['--replicaof', primary.host, String(primary.port)];
  const replica = withCalls(await startRedis([...login, ...follow]), passwords.redis);
  await synced(replica);
  const startSentinel = () =>
    startServer(({ port, dir }) => {
      const lines = [
        `bind ${primary.host}`,
        `port ${port}`,
        `requirepass ${passwords.sentinel}`,
        `sentinel monitor ${master} ${primary.host} ${primary.port} 2`,
        `sentinel auth-pass ${master} ${passwords.redis}`,
        `sentinel down-after-milliseconds ${master} 2000`,
        `sentinel failover-timeout ${master} 3000`,
      ];
      writeFileSync(join(dir, 'sentinel.conf'), `${lines.join('\n')}\n`);
      return { command: 'redis-server', args: [join(dir, 'sentinel.conf'), '--sentinel'] };
    }).then((server) => withCalls(server, passwords.sentinel));
  const sentinels = await Promise.all([startSentinel(), startSentinel(), startSentinel()]);
  await until('the Sentinels know the replica and each other', () =>
    allSay(sentinels, ['INFO', 'sentinel'], (info) => info.includes('slaves=1,sentinels=3')),
  );
  const all = [...sentinels, primary, replica];
  return { primary, replica, sentinels, stop: async () => void (await Promise.all(all.map((one) => one.stop()))) };
}
