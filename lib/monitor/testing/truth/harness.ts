import { expect, onTestFinished } from 'vitest';
import { adviceFor } from '@/lib/advisor/gather';
import { Diagnoses } from '@/lib/alerts/diagnosis/diagnoses';
import { alertsUnderTest } from '@/lib/alerts/testing/alerts-under-test';
import type { EngineName, Health } from '@/lib/model/cluster';
import type { LocalServer } from '@/lib/servers/local-server';
import { watch } from '../watch';

export type Outcome = 'hit' | 'miss' | 'stored' | 'failed';

/** A kind of trouble, and what the dashboard must say of it. `Client` shares no code with the product. */
export interface Trouble<Client> {
  name: string;
  /** The server's flags. */
  args?: string[];
  /** Runs before the dashboard first looks. */
  prepare?(client: Client): Promise<unknown>;
  /** Plays the application between two polls, and tells how each read and write ended. */
  work(client: Client): Promise<Outcome[]>;
  /** The outcomes that the work must meet, or the trouble did not happen. */
  meets: Outcome[];
  /** Whether the server counts no refusals. The figure must then be unknown, and the advice must say so. */
  uncounted?(client: Client): Promise<boolean>;
  health: Health;
  /** Every alert that fires, by its rule, with words from its summary. */
  alerts?: Record<string, RegExp>;
  /** The answer to "Do I need more memory?". Default: No. */
  memory?: RegExp;
  findings?: string[];
}

export interface EngineUnderTrouble<Client> {
  engine: EngineName;
  /** Both end with the test. */
  start(args: string[]): Promise<{ server: LocalServer; client: Client }>;
  troubles: Trouble<Client>[];
}

/** The monitor, the alert rules and the advisor must agree with what the client counted. */
export async function expectTruth<Client>({ engine, start }: EngineUnderTrouble<Client>, trouble: Trouble<Client>) {
  const { server, client } = await start(trouble.args ?? []);
  await trouble.prepare?.(client);
  const cluster = watch([server], { engine });
  const diagnoses = new Diagnoses();
  onTestFinished(() => diagnoses.close());
  // Evictions would otherwise have to last a minute.
  const evictions = { id: 'evictions', metric: 'evictionsPerSec', above: 1, for: '0s' };
  const { alerts } = alertsUnderTest([evictions], (...about) => {
    const explanation = diagnoses.explain(...about);
    return explanation && { ...explanation, gathering: false };
  });
  await cluster.rediscover();
  const [node] = cluster.nodes;
  async function poll() {
    await node.poll();
    diagnoses.follow([cluster]);
    expect(node.error).toBeNull();
    return node.current.reading.at;
  }

  const from = await poll();
  const outcomes = await trouble.work(client);
  const seconds = ((await poll()) - from) / 1000;
  expect(new Set(outcomes)).toEqual(new Set(trouble.meets));
  alerts.evaluate(Date.now(), [cluster.observed()]);

  const uncounted = (await trouble.uncounted?.(client)) ?? false;
  const { totals, health } = cluster.view(alerts.firing());
  const counted = (kind: Outcome) => outcomes.filter((outcome) => outcome === kind).length;
  const shown = (rate) => (rate === null ? null : Math.round(rate * seconds));
  const reads = counted('hit') + counted('miss');
  expect({
    reads: shown(totals.getsPerSec),
    hits: shown(totals.hitsPerSec),
    misses: shown(totals.missesPerSec),
    failed: shown(totals.refusedWritesPerSec),
    hitRatio: totals.hitRatio,
  }).toEqual({
    reads,
    hits: counted('hit'),
    misses: counted('miss'),
    failed: uncounted ? null : counted('failed'),
    hitRatio: reads ? expect.closeTo(counted('hit') / reads, 6) : null,
  });

  const summaries = Object.entries(trouble.alerts ?? {}).map(([rule, words]) => [rule, expect.stringMatching(words)]);
  const firing = alerts.firing().map(({ rule, summary }) => [rule, summary]);
  expect(Object.fromEntries(firing)).toEqual(uncounted ? {} : Object.fromEntries(summaries));
  if (!uncounted) expect(health).toBe(trouble.health);

  const history = { read: async () => ({ points: [{ ...totals, time: Date.now() }], stepMs: seconds * 1000 }) };
  const { memory, findings, skipped } = await adviceFor(cluster, { history, diagnoses });
  expect(skipped.some(({ check }) => check === 'Refused writes')).toBe(uncounted);
  expect(memory.headline).toMatch(trouble.memory ?? /^No$/);
  expect(findings.map(({ id }) => id)).toEqual(expect.arrayContaining(trouble.findings ?? []));
}

/** Runs `act` for the numbers below `count`, one after another. */
export async function times<Result>(count: number, act: (at: number) => Promise<Result>): Promise<Result[]> {
  const results = [];
  for (let at = 0; at < count; at++) results.push(await act(at));
  return results;
}
