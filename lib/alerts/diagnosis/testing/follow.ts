import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';
import { Diagnoses } from '@/lib/alerts/diagnosis/diagnoses';
import { watch } from '@/lib/monitor/testing/watch';

const POLL_MS = 100;

/** Plays the poller for one server, which it has polled once. */
export async function follow(endpoint, settings = {}) {
  const cluster = watch([endpoint], settings, POLL_MS);
  const diagnoses = new Diagnoses();
  onTestFinished(() => diagnoses.close());
  await cluster.rediscover();
  const [node] = cluster.nodes;
  async function poll() {
    await node.poll();
    diagnoses.follow([cluster]);
  }
  const explain = (windowMs = 60_000) => diagnoses.explain(cluster.id, node.id, windowMs);

  /** Works and polls in turn until the explanation satisfies `ready`. */
  async function until(work, ready, windowMs?) {
    let explained;
    for (let round = 0; round < 200; round++) {
      await work(round);
      await poll();
      explained = explain(windowMs);
      if (explained && ready(explained.diagnosis)) return explained;
      await sleep(POLL_MS);
    }
    return expect.fail(`It stayed at ${JSON.stringify(explained)}`);
  }
  await poll();
  return { diagnoses, node, poll, explain, until };
}

export const known = ({ cause }) => cause !== 'unknown';
export const sampled = (diagnosis) => known(diagnosis) && diagnosis.victims.length > 0;
