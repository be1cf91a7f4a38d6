import { describe, expect, test } from 'vitest';
import { seeded } from '@/lib/demo/random';
import { nodeAt, realNode } from '@/lib/engines/memcached/testing/servers';
import { CurveReport } from '@/lib/model/curve';
import { freePort } from '@/lib/servers/local-server';
import { shapeOf } from './node-shape';
import { predict } from './predict';
import { CurveRecorder } from './recorder';
import { Trace } from './trace';

const MB = 2 ** 20;
/** Of 8,000 bytes, in chunks of 8,880. */
const ITEMS_PER_MB = 118;

function eventOf(kind, key, more = {}) {
  const source = Buffer.from(`key:${key}`);
  const bytes = kind === 'delete' || more.ok === false ? null : 8000;
  const blank = { time: 0, ok: true, ttlSec: null, slab: null, client: 'test' };
  return { ...blank, kind, command: kind, source, start: 0, end: source.length, bytes, ...more };
}

function shape(megabytes, { evictions = 1, slabs = [], slabsBefore = slabs } = {}) {
  const reading = (count) => ({ counters: { evictions: count }, gauges: { limitBytes: megabytes * MB, usedBytes: 0 } });
  const settings = { lru_segmented: 'yes' };
  return shapeOf({ before: reading(0), after: reading(evictions), settings, slabsBefore, slabs });
}

/** A node whose one class is full, and evicted during the capture unless `after` says otherwise. */
function fullShape(megabytes, after = {}) {
  const slab = { id: 21, chunkBytes: 8880, pages: megabytes, items: megabytes * ITEMS_PER_MB, evicted: 1000 };
  return shape(megabytes, { slabsBefore: [slab], slabs: [{ ...slab, evicted: 2000, ...after }] });
}

/** A thousand reads a second. `hits` says what today's server did; a miss is refilled unless the key is negative. */
function traceOf(reads, keyAt, hits, { rows, ttlSec = -1, after, refillFirst } = {}) {
  const trace = new Trace(rows);
  for (let time = 0; time < reads; time++) {
    const key = keyAt(time);
    const ok = hits(key, time);
    const events = [eventOf('read', key, { time, ok })];
    if (!ok && key >= 0) events.push(eventOf('write', key, { time: time + 0.1, ttlSec }));
    if (after) events.push(eventOf(after, key, { time: time + 0.2 }));
    for (const event of refillFirst ? events.reverse() : events) trace.add(0, event);
  }
  return trace;
}

const reportOf = (trace, node, dropped = 0) => predict(trace, [node], { dropped, seconds: trace.total.reads / 1000 });
const ratioAt = (report, megabytes) => report.points?.find((point) => point.limitBytes === megabytes * MB)?.hitRatio;
const loopOf = (keys, options, rounds = 6) =>
  traceOf(
    keys * rounds,
    (at) => at % keys,
    () => false,
    options,
  );

describe('the prediction', () => {
  test('finds the size at which a loop fits, counting whole chunks', async () => {
    const fits = await reportOf(loopOf(16 * ITEMS_PER_MB), shape(8));
    expect([2, 4, 8, 16, 32].map((size) => ratioAt(fits, size))).toEqual([0, 0, 0, 1, 1]);
    expect(fits.summary).toBe('Doubling memory takes the hit ratio from 0% to 100%. Halving it gives 0%.');
    expect(ratioAt(await reportOf(loopOf(16 * ITEMS_PER_MB + 1), shape(8)), 16)).toBe(0);
  });

  test.each([
    ['deleted', { after: 'delete' }],
    ['expired', { ttlSec: 1 }],
  ])('more memory does not bring back what was %s', async (_, options) => {
    expect(ratioAt(await reportOf(loopOf(1500, options), shape(8)), 32)).toBe(0);
  });

  test('a miss too soon for an eviction is a delete that the log did not show', async () => {
    expect(ratioAt(await reportOf(loopOf(100, {}, 12), fullShape(8)), 32)).toBe(0);
    expect((await reportOf(loopOf(100, {}, 12), shape(8))).gaps[0].cause).toBe('mismatch');
  });

  test('so is any miss in a class that evicted nothing and lost no page', async () => {
    expect(ratioAt(await reportOf(loopOf(500), fullShape(8, { evicted: 1000 })), 32)).toBe(0);
    expect((await reportOf(loopOf(500), fullShape(8, { evicted: 1000, pages: 7 }))).points).toBeNull();
  });

  test("evictions are not taken for deletes, however old the class's oldest item is", async () => {
    const report = await reportOf(loopOf(1500), fullShape(8, { ageSec: 600, evictedAgeSec: 600 }));
    expect([8, 16].map((size) => ratioAt(report, size))).toEqual([0, 1]);
  });

  test('nor when a refill is logged before the miss that it answers', async () => {
    const report = await reportOf(loopOf(3000, { refillFirst: true }), fullShape(16));
    expect([16, 32].map((size) => ratioAt(report, size))).toEqual([0, 1]);
  });

  test('a gain of under a point counts where it is most of the misses', async () => {
    const trace = traceOf(
      100_000,
      (at) => (at % 125 ? 0 : 1 + ((at / 125) % 150)),
      (key) => key === 0,
    );
    expect((await reportOf(trace, fullShape(1))).summary).toMatch(
      /^Doubling memory takes the hit ratio from 99.2% to 100/,
    );
  });

  test('keys that are never stored miss at every size', async () => {
    const trace = traceOf(
      18_000,
      (at) => (at % 2 ? -at : (at / 2) % 1500),
      () => false,
    );
    expect(ratioAt(await reportOf(trace, shape(8)), 32)).toBeCloseTo(0.5, 2);
  });

  test('a working set that fits is flat above and falls below', async () => {
    const slabs = [{ id: 21, chunkBytes: 8880, usedChunks: 700, chunksPerPage: ITEMS_PER_MB }];
    const trace = traceOf(
      7000,
      (at) => at % 700,
      () => true,
    );
    const report = await reportOf(trace, shape(8, { evictions: 0, slabs }));
    expect([4, 6, 8, 32].map((size) => ratioAt(report, size))).toEqual([0, 1, 1, 1]);
    expect(report.summary).toMatch(/^Everything fits/);
  });

  test('a narrow sample with very hot keys agrees with the whole trace', async () => {
    const reportWith = (rows) => {
      const random = seeded(3);
      const held = new Set();
      const hits = (key) => {
        const hit = held.delete(key);
        held.add(key);
        if (held.size > 32 * ITEMS_PER_MB) held.delete(held.values().next().value);
        return hit;
      };
      const trace = traceOf(120_000, () => (random.chance(0.5) ? 0 : random.zipf(30_000)), hits, { rows });
      return reportOf(trace, shape(32));
    };
    const [whole, sampled] = [await reportWith(), await reportWith(30_000)];
    expect([whole.sampledShare, sampled.sampledShare < 0.4]).toEqual([1, true]);
    for (const size of [8, 16, 32]) expect(Math.abs(ratioAt(sampled, size) - ratioAt(whole, size))).toBeLessThan(0.01);
  });
});

describe('what a capture cannot support', () => {
  test('sizes that it never filled are left out, with the time they need', async () => {
    const trace = traceOf(
      3000,
      (at) => at,
      () => false,
    );
    const report = await reportOf(trace, shape(64));
    expect(report.points.map((point) => point.limitBytes / MB)).toEqual([16, 24, 32, 48, 64]);
    expect(report.gaps.map((gap) => gap.cause)).toEqual(Array(4).fill('short'));
    expect(report.gaps.at(-1).neededSec).toBeGreaterThan((256 * ITEMS_PER_MB) / 1000);
    expect(report.summary).toMatch(/^The capture was too short/);
    expect(report.notes[0]).toMatch(/about 2 min for 256 MB/);
  });

  test('rare misses that never recur promise no gain', async () => {
    const trace = traceOf(
      30_000,
      (at) => (at % 67 ? at % 50 : 50 + at),
      (key) => key < 50,
    );
    const short = await reportOf(trace, fullShape(256));
    expect(short.measuredHitRatio).toBeCloseTo(0.985, 3);
    expect(short.points.at(-1)).toEqual({ limitBytes: 256 * MB, hitRatio: short.measuredHitRatio });
    expect(short.summary).toMatch(/^The capture was too short to say what doubling memory would do/);
  });

  test('a simulation that lacks most of a few misses does not match', async () => {
    const trace = traceOf(
      30_000,
      (at) => at % 700,
      (key) => key >= 14,
    );
    const report = await reportOf(trace, fullShape(8));
    expect(report.points).toBeNull();
    expect(report.notes[0]).toMatch(/simulation gives 100.*, but 98.0% was measured/);
  });

  test('a size at which the sample leaves a handful of items is left out', async () => {
    const report = await reportOf(loopOf(3000, { rows: 8000 }), shape(8));
    expect(report.gaps[0]).toMatchObject({ limitBytes: 2 * MB, cause: 'sample' });
    expect(ratioAt(report, 16)).toBe(0);
  });

  test('lost events leave no points', async () => {
    const report = await reportOf(loopOf(1500), shape(8), 2000);
    expect(report.points).toBeNull();
    expect(report.notes[0]).toMatch(/dropped 10.0%/);
  });

  test('nor does silence', async () => {
    const report = CurveReport.parse(await reportOf(new Trace(), shape(8)));
    expect(report).toMatchObject({ points: null, measuredHitRatio: null, notes: ['The capture saw no reads.'] });
  });
});

describe('with a real server', () => {
  test.each([1.25, 1.08, 2])('chunk sizes are those of growth factor %s', async (factor) => {
    const { node, fill } = await realNode(['-f', String(factor)]);
    for (const bytes of [1, 300, 2000, 9000, 400_000]) await fill(1, bytes, `of${bytes}:`);
    const reading = await node.read();
    const settings = await node.stats('settings');
    const sizes = shapeOf({ before: reading, after: reading, settings, slabsBefore: [], slabs: [] }).chunkBytes;
    const slabs = await node.slabs();
    expect(slabs.length).toBeGreaterThan(3);
    expect(slabs.map((slab) => sizes[slab.id])).toEqual(slabs.map((slab) => slab.chunkBytes));
  });

  test("sizes are of the whole cluster's limit", async () => {
    const nodes = await Promise.all([realNode(['-m', '16']), realNode(['-m', '48'])]);
    const recorder = new CurveRecorder(nodes.map(({ node }) => ({ cache: node })));
    for (let at = 0; at < 3000; at++) recorder.record(at % 2, eventOf('read', at % 50, { ok: at % 4 > 0 }));
    const report = CurveReport.parse(await recorder.finish({ dropped: 0, seconds: 1 }));
    expect([16, 32, 64, 128, 256].map((size) => ratioAt(report, size))).toEqual(Array(5).fill(report.measuredHitRatio));
    expect(report.measuredHitRatio).toBeCloseTo(0.75, 2);
  });

  test('a node that is gone gives a reason', async () => {
    const recorder = new CurveRecorder([{ cache: nodeAt({ host: '127.0.0.1', port: await freePort() }) }]);
    expect((await recorder.finish({ dropped: 0, seconds: 1 })).summary).toMatch(/could not be read/);
  });
});
