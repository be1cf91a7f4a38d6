import type { NamespaceGrowth, NamespaceHistory } from '@/lib/model/census';
import { ratio, sumKnown } from '@/lib/model/metrics';
import type { Estimate } from './estimate';

const STANDARD_ERRORS = 3;
/** Of the memory in use. Less is no news, even where every key was read. */
const SMALLEST_CHANGE = 0.01;
/** Within this share of the change from where it stood, a namespace had not yet begun to move. */
const UNMOVED = 0.1;
const MOST_SERIES = 40;

export interface DatedEstimate extends Estimate {
  time: number;
}

const find = ({ namespaces }: Estimate, name: string) => namespaces.find(({ namespace }) => namespace === name);
const totalOf = ({ namespaces, unaccountedBytes }: Estimate) =>
  sumKnown([unaccountedBytes, ...namespaces.map(({ bytes }) => bytes)]) ?? 0;
const namesIn = (estimates: Estimate[]) =>
  new Set(estimates.flatMap(({ namespaces }) => namespaces.map(({ namespace }) => namespace)));

/** The last census before the namespace left its first level for good. */
function beginningOf(name: string, change: number, estimates: DatedEstimate[]): number | undefined {
  const progress = estimates.map((estimate) => (find(estimate, name)?.bytes ?? 0) / change);
  const [start = 0] = progress;
  let at = progress.findLastIndex((share) => share - start <= UNMOVED);
  // Back to the foot of the slope.
  while (at > 0 && (progress[at] ?? 0) > Math.max(start, progress[at - 1] ?? 0)) at--;
  return estimates[at]?.time;
}

/** What changed from the first to the last by more than sampling explains, the largest change first. */
export function changesIn(estimates: DatedEstimate[]): NamespaceGrowth[] {
  const [first, last] = [estimates[0], estimates.at(-1)];
  if (!first || !last) return [];
  const smallest = SMALLEST_CHANGE * Math.max(totalOf(first), totalOf(last));
  const changes = [...namesIn([first, last])].flatMap((namespace) => {
    const [before, after] = [find(first, namespace), find(last, namespace)];
    const bytes = (after?.bytes ?? 0) - (before?.bytes ?? 0);
    // One that is not listed may have been just too small for the list.
    const unlisted = (before ? 0 : first.unlistedBelow) + (after ? 0 : last.unlistedBelow);
    const error = STANDARD_ERRORS * Math.sqrt((before?.variance ?? 0) + (after?.variance ?? 0)) + unlisted;
    if (Math.abs(bytes) <= Math.max(error, smallest)) return [];
    const neverExpiringShare = after ? ratio(after.neverExpiringBytes, after.bytes) : null;
    return [{ namespace, bytes, since: beginningOf(namespace, bytes, estimates), neverExpiringShare }];
  });
  return changes.sort((a, b) => Math.abs(b.bytes) - Math.abs(a.bytes));
}

/** Every series has a point at every time, so that they can be stacked. The largest at its peak comes first. */
export function historyOf(estimates: DatedEstimate[]): NamespaceHistory {
  const all = estimates.flatMap(({ namespaces }) => namespaces).sort((a, b) => b.bytes - a.bytes);
  const ranked = [...new Set(all.map(({ namespace }) => namespace))];
  const listed = new Set(ranked.length > MOST_SERIES ? [...ranked.slice(0, MOST_SERIES), ''] : ranked);
  const series = [...listed].map((name) => ({
    namespace: name,
    points: estimates.map(({ time, namespaces }) => {
      const point = { time, keys: 0, bytes: 0 };
      for (const { namespace, keys, bytes } of namespaces) {
        if (namespace !== name && (name !== '' || listed.has(namespace))) continue;
        point.keys += keys;
        point.bytes += bytes;
      }
      return point;
    }),
  }));
  return {
    series,
    unaccounted: estimates.flatMap(({ time, unaccountedBytes: bytes }) => (bytes === null ? [] : [{ time, bytes }])),
    changes: changesIn(estimates),
  };
}
