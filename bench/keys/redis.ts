import { Redis } from 'ioredis';
import { startRedis } from '@/lib/servers/local-server';
import type { Bench } from '../suite';
import { nameOf } from './names';

const FILL_BATCH = 5000;

/** A Redis that holds this many keys, and a client for it, until the suite ends. */
export async function filledRedis(bench: Bench, keys: number) {
  const server = await startRedis();
  bench.defer(server.stop);
  const client = new Redis({ host: server.host, port: server.port, protocol: 2 });
  bench.defer(async () => client.disconnect());
  for (let from = 0; from < keys; from += FILL_BATCH) {
    const length = Math.min(FILL_BATCH, keys - from);
    await client.mset(Array.from({ length }, (_, at) => [nameOf(from + at), 'value']).flat());
  }
  return { server, client };
}

/** The baseline. Gives the number of keys. */
export async function bareScan(client: Redis): Promise<number> {
  let [cursor, count] = ['0', 0];
  do {
    const [next, found] = await client.scanBuffer(cursor, 'COUNT', 1000);
    cursor = next.toString();
    count += found.length;
  } while (cursor !== '0');
  return count;
}
