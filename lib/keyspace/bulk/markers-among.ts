import type { JobRun } from '@/lib/jobs/job-run';
import { pacer } from '@/lib/jobs/pacer';
import { groupedPrefixOf } from '@/lib/model/cake-key';
import type { KeyLayoutName } from '@/lib/model/key-layout';
import { clippedNameOf } from '@/lib/model/key-name';
import { type Marker, markerOf } from '@/lib/model/markers';
import type { Matches } from './list-matches';

const BATCH = 1000;
const MAX_PREFIXES = 32;

/** Calls `found` for each listed key that is a marker. A CakePHP counter is told by its expiry and size too. */
export async function markersAmong(
  { node, names }: Matches,
  { setting, db }: { setting: KeyLayoutName | undefined; db: number | undefined },
  { signal }: Pick<JobRun, 'signal'>,
  found: (marker: Marker) => void,
): Promise<void> {
  if (setting === 'plain') return;
  const pause = pacer();
  const prefixes = new Set<string>();
  for (const batch of names.batches(BATCH)) {
    for (const key of batch) {
      const prefix = groupedPrefixOf(key.toString('latin1'));
      if (prefix && prefixes.size < MAX_PREFIXES) prefixes.add(prefix);
    }
    await pause();
  }
  const clues = { setting, cakePrefixes: [...prefixes].sort((a, b) => b.length - a.length) };
  let nth = 0;
  for (const batch of names.batches(BATCH)) {
    signal.throwIfAborted();
    const doubtful: Buffer[] = [];
    for (const key of batch) {
      const expires = names.expiries[nth++];
      const marker = markerOf({ name: key.toString('latin1'), ttlSec: expires || null, bytes: null }, clues);
      if (marker?.framework === 'cakephp') doubtful.push(key);
      else if (marker) found({ ...marker, name: clippedNameOf(key) });
    }
    const facts = doubtful.length ? await node.cache.describeKeys(doubtful, { db, facts: ['ttl', 'bytes'] }) : [];
    for (const [at, key] of doubtful.entries()) {
      const fact = facts[at];
      const marker = fact && markerOf({ ...fact, name: clippedNameOf(key) }, clues);
      if (marker) found(marker);
    }
    await pause();
  }
}
