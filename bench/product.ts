import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { launchProduct } from '@/e2e/support/product';
import { Job } from '@/lib/model/job';
import type { Bench } from './suite';

const JOB_POLL_MS = 50;

/** The built command, seen as a script sees it. */
export async function startProduct(bench: Bench, settings: object) {
  const product = await launchProduct({ settings }, bench.defer);

  async function call(path: string, body?: object): Promise<unknown> {
    const init = body && {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    };
    const reply = await fetch(`${product.url}/api/v1${path}`, init);
    if (!reply.ok) throw new Error(`${path} answered ${reply.status}: ${await reply.text()}`);
    return reply.json();
  }

  return {
    url: product.url,
    pid: product.pid() ?? 0,
    stop: product.stop,
    call,
    start: async (path: string, body: object) => Job.parse(await call(path, body)),
    async finish(started: Job): Promise<Job> {
      let job = started;
      while (job.state === 'running') {
        await sleep(JOB_POLL_MS);
        job = Job.parse(await call(`/jobs/${job.id}`));
      }
      if (job.state !== 'done') throw new Error(`The ${job.kind} did not finish: ${JSON.stringify(job)}`);
      return job;
    },
    /** Resident bytes, now and at most so far. Only Linux tells. */
    memory(): { now: number; peak: number } | null {
      const path = `/proc/${product.pid()}/status`;
      if (!existsSync(path)) return null;
      const status = readFileSync(path, 'utf8');
      const bytesOf = (field: string) => 1024 * Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)?.[1]);
      return { now: bytesOf('VmRSS'), peak: bytesOf('VmHWM') };
    },
  };
}
export type BenchProduct = Awaited<ReturnType<typeof startProduct>>;

/** Repeats `probe` until `work` ends, and gives how long each took. */
export async function timesDuring(work: Promise<unknown>, probe: () => Promise<unknown>, restMs: number) {
  let working = true;
  const times: number[] = [];
  const probing = async () => {
    while (working) {
      const start = performance.now();
      await probe();
      times.push(performance.now() - start);
      await sleep(restMs);
    }
  };
  const ended = work.finally(() => {
    working = false;
  });
  await Promise.all([ended, probing()]);
  return times;
}
