import type { Redis } from 'ioredis';
import type { LocalServer } from '@/lib/servers/local-server';
import { appWorkers, TICKS_PER_SEC, type Workload } from './app-workers';
import { seeded, wave } from './random';
import { redisClient } from './redis-client';
import {
  activity,
  bill,
  type Command,
  cartKey,
  enqueueJob,
  JOBS,
  recommend,
  sessionKey,
  signIn,
  startBilling,
  VISITORS,
} from './redis-data';

const VISITS_PER_SEC = 200;
const WARM_BATCH = 1000;

const recommendations = (visitor: number) => (visitor % 20 === 0 ? [recommend(visitor)] : []);

/** A command that fails, say on a key whose type someone changed, gives null and spoils no other. */
async function send(client: Redis, commands: Command[]): Promise<unknown[]> {
  const replies = await client.pipeline(commands).exec();
  return (replies ?? []).map(([error, reply]) => (error ? null : reply));
}

/** Visitors who sign in, browse and buy, with a job runner and a subscriber beside them. */
export function redisWorkload(server: LocalServer, hosts: string[]): Workload {
  const random = seeded(6379);
  const backOffice = hosts.at(-1) ?? server.host;
  const jobRunner = redisClient(server, backOffice, 'job-runner');
  const subscriber = redisClient(server, backOffice, 'order-feed');
  const waiting = new Set<Redis>();
  const workers = appWorkers(hosts, 9, (host, index) => {
    const client = redisClient(server, host, `storefront-${index + 1}`);
    return { client, close: () => client.disconnect() };
  });
  let jobNumber = 0;

  function unlessWaiting(client: Redis, work: () => Promise<unknown>) {
    if (waiting.has(client)) return;
    waiting.add(client);
    const done = () => waiting.delete(client);
    work().then(done, done);
  }

  async function serve(client: Redis, visitors: number[]) {
    const sessions = await send(
      client,
      visitors.map((visitor) => ['get', sessionKey(visitor)]),
    );
    const commands = visitors.flatMap((visitor, index): Command[] => {
      if (sessions[index] === null) return [signIn(visitor), ...recommendations(visitor)];
      if (random.chance(0.25)) return activity(visitor, random);
      return random.chance(0.15) ? [['hlen', cartKey(visitor)]] : [];
    });
    await send(client, random.chance(0.5) ? [...commands, bill] : commands);
  }

  return {
    async warm() {
      for (let first = 0; first < VISITORS; first += WARM_BATCH) {
        const commands = Array.from({ length: WARM_BATCH }, (_, index) => first + index).flatMap((visitor) => [
          ...(random.chance(0.85) ? [signIn(visitor, random.between(10, 1800))] : []),
          ...(random.chance(0.4) ? activity(visitor, random) : []),
          ...recommendations(visitor),
        ]);
        await send(jobRunner, commands);
      }
      await send(jobRunner, startBilling);
      await jobRunner.select(1);
      await send(jobRunner, Array.from({ length: JOBS }, () => enqueueJob(++jobNumber)).flat());
      await subscriber.subscribe('orders');
    },
    tick(seconds) {
      const count = Math.round((VISITS_PER_SEC / TICKS_PER_SEC) * (1 + 0.5 * wave(seconds + 15, 140)));
      const newcomerShare = 0.15 * (1 + wave(seconds, 75));
      const visitors = Array.from({ length: count }, () =>
        random.chance(newcomerShare) ? random.below(VISITORS * 1.3) : random.zipf(VISITORS),
      );
      const { client } = workers.next(seconds, random);
      unlessWaiting(client, () => serve(client, visitors));
      if (random.chance(0.3)) unlessWaiting(jobRunner, () => send(jobRunner, enqueueJob(++jobNumber)));
    },
    close() {
      workers.close();
      jobRunner.disconnect();
      subscriber.disconnect();
    },
  };
}
