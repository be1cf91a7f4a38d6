import type { Sample } from '@/lib/model/events';
import type { Runtime } from '@/lib/runtime';

const CAPTURE_SEC = 20;

/** Captures each cluster once, as soon as it is up, so that a visitor finds hot keys without starting anything. */
export function takeFirstCaptures({ events, fleet, captures }: Pick<Runtime, 'events' | 'fleet' | 'captures'>): void {
  const waiting = new Set(fleet.clusters);
  const onSample = ({ clusters }: Sample) => {
    const up = clusters.filter(({ coverage }) => coverage.up === coverage.nodes).map(({ id }) => id);
    for (const cluster of waiting) {
      if (!up.includes(cluster.id)) continue;
      waiting.delete(cluster);
      captures.start(cluster, CAPTURE_SEC);
    }
    if (waiting.size === 0) events.off('sample', onSample);
  };
  events.on('sample', onSample);
}
