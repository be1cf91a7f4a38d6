import type { Reading } from '@/lib/engines/reading';
import type { TrafficEvent } from '@/lib/engines/traffic-source';
import type { CurveReport } from '@/lib/model/curve';
import { isFault } from '@/lib/model/fault';
import type { Slab } from '@/lib/model/memory';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import { type NodeShape, shapeOf } from './node-shape';
import { type CaptureEnd, predict } from './predict';
import { Trace } from './trace';

const noCurve = (reason: string): CurveReport => ({
  summary: `There is no prediction. ${reason}`,
  points: null,
  gaps: [],
  notes: [],
  limitBytes: null,
  measuredHitRatio: null,
  reads: 0,
  sampledShare: 0,
});

/** Turns one capture of a memcached cluster into its expected hit ratio at other memory limits. */
export class CurveRecorder {
  private readonly trace = new Trace();
  private readonly before: Promise<[Reading, Slab[]]>[];

  constructor(private readonly nodes: Pick<WatchedNode, 'cache'>[]) {
    this.before = nodes.map(({ cache }) => Promise.all([cache.read(), cache.slabs()]));
    // `finish` reports a failure, and a cancelled capture never asks.
    void Promise.allSettled(this.before);
  }

  record(nodeIndex: number, event: TrafficEvent): void {
    this.trace.add(nodeIndex, event);
  }

  /** A node that cannot be asked for its settings gives a report without points, not a rejection. */
  async finish(end: CaptureEnd): Promise<CurveReport> {
    let shapes: NodeShape[];
    try {
      shapes = await Promise.all(
        this.nodes.map(async ({ cache }, index) => {
          const [[before, slabsBefore], after, settings, slabs] = await Promise.all([
            this.before[index] as Promise<[Reading, Slab[]]>,
            cache.read(),
            cache.stats('settings'),
            cache.slabs(),
          ]);
          return shapeOf({ before, after, settings, slabsBefore, slabs });
        }),
      );
    } catch (error) {
      if (!isFault(error)) throw error;
      return noCurve(`A node's memory layout could not be read: ${error.message}`);
    }
    if (shapes.length === 0 || shapes.some((shape) => shape.limitBytes === 0))
      return noCurve('No memory limit is known.');
    if (shapes.some((shape) => !shape.evicts))
      return noCurve('With -M a full node refuses writes, which is not simulated.');
    return predict(this.trace, shapes, end);
  }
}
