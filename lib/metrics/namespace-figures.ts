import type { Census } from '@/lib/model/census';
import { type Exposition, gauge, labelsOf } from '@/lib/model/exposition';

const MOST_NAMESPACES = 10;
const BYTES = gauge('cachescope_namespace_bytes', "The census's estimate of a namespace's memory.");
const KEYS = gauge('cachescope_namespace_keys', "The census's estimate of a namespace's keys.");
const UNACCOUNTED = gauge('cachescope_census_unaccounted_bytes', 'Memory in use that the census does not explain.');
const TAKEN = gauge('cachescope_census_timestamp_seconds', 'When the last census was taken.');

export function exposeCensus(page: Exposition, cluster: string, census: Census): void {
  if (census.takenAt === null) return;
  page.add(TAKEN, labelsOf({ cluster }), census.takenAt / 1000);
  page.add(UNACCOUNTED, labelsOf({ cluster }), census.unaccountedBytes);
  // To Prometheus an empty label is no label.
  const named = census.namespaces.filter(({ namespace }) => namespace);
  for (const { namespace, keys, bytes } of named.slice(0, MOST_NAMESPACES)) {
    const labels = labelsOf({ cluster, namespace });
    page.add(BYTES, labels, bytes);
    page.add(KEYS, labels, keys);
  }
}
