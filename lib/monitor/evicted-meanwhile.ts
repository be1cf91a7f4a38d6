import { sumKnown } from '@/lib/model/metrics';
import { countOf } from '@/lib/model/units';
import type { WatchedNode } from './watched-node';

const evictionsOf = ({ cache }: WatchedNode) =>
  cache.read().then(
    ({ counters }) => counters.evictions,
    () => null,
  );

/** Notes the nodes' evictions now, and gives a function that tells how many there have been since. */
export async function watchEvicted(all: WatchedNode[]) {
  // One that is down would only add its timeout.
  const nodes = all.filter(({ status }) => status !== 'down');
  const before = await Promise.all(nodes.map(evictionsOf));
  return async () => {
    const counts = (await Promise.all(nodes.map(evictionsOf))).map((now, at) => {
      const then = before[at] ?? null;
      // After a reset of the statistics, all that they hold is new.
      return now === null || then === null ? null : now - (now < then ? 0 : then);
    });
    const evicting = nodes.filter((_, at) => counts[at]);
    const count = sumKnown(counts);
    const who = evicting.length === 1 ? evicting[0]?.address : countOf(evicting.length, 'node');
    return { count, note: count ? `${who} evicted ${countOf(count, 'key')} meanwhile.` : null };
  };
}
